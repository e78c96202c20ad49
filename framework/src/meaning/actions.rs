//! The forms that do something.

use super::assembler::Assembler;
use super::code::{Instruction, Target};
use super::{Action, Meaning, Place, Term, Value};
use crate::{Name, Span, Text, Trap, Writing};

/// Actions.
impl Meaning {
    /// Each action in turn.
    pub fn seq(&self, actions: impl IntoIterator<Item = Action>) -> Action {
        let actions = Vec::from_iter(actions);
        Action(self.term(|a| actions.into_iter().for_each(|action| action.0.emit(a))))
    }

    /// Finds the place, then computes the value, then stores it.
    pub fn store(&self, place: Place, value: Value) -> Action {
        Action(self.term(|a| {
            let target = place.0.emit(a);
            value.0.emit(a);
            match target {
                Target::Cell(access) if let Some(name) = a.copy_at(access) => {
                    a.fail(format!("a closure assigns `{name}`, of which it has only a copy"));
                }
                Target::Cell(access) => a.emit(Instruction::Store(access)),
                Target::Field => a.emit(Instruction::StoreField),
                Target::Constant(_) => a.fail("a constant cannot be assigned"),
            }
        }))
    }

    /// Computes a value for its effects alone.
    pub fn discard(&self, value: Value) -> Action {
        Action(self.operation([value], Instruction::Discard))
    }

    /// Gives a value to the output.
    pub fn write(&self, how: Writing, value: Value) -> Action {
        Action(self.term(move |a| {
            value.0.emit(a);
            a.emit(Instruction::Write(how));
        }))
    }

    /// Gives the bytes of a text to the output.
    pub fn text(&self, text: Text) -> Action {
        self.seq(text.bytes().iter().map(|&byte| self.write(Writing::Byte, self.int(byte))))
    }

    /// Has the verifier refuse the program, for a rule that the grammar cannot state.
    pub fn refuse(&self, message: impl Into<String>) -> Action {
        let message = message.into();
        Action(self.term(|a| a.fail(message)))
    }

    /// Ends the run in a trap.
    pub fn trap(&self, trap: Trap) -> Action {
        Action(self.term(move |a| a.emit(Instruction::Trap(trap))))
    }
}

/// Control.
impl Meaning {
    /// One of two actions.
    pub fn if_(&self, test: Value, then: Action, otherwise: Option<Action>) -> Action {
        Action(self.term(|a| a.branch(test, then.0, otherwise.map(|arm| arm.0), false)))
    }

    /// Repeats `body` until an [`exit`](Self::exit) in it is reached.
    pub fn forever(&self, body: Action) -> Action {
        Action(self.term(|a| {
            let (top, end) = (a.new_label(), a.new_label());
            a.place(top);
            a.open.exits.push(end);
            body.0.emit(a);
            a.open.exits.pop();
            a.emit_seen_at(Instruction::Jump(top), Span::at(a.span.end));
            a.place(end);
        }))
    }

    /// Repeats `body` while `test`, which comes first, is true.
    pub fn while_(&self, test: Value, body: Action) -> Action {
        self.forever(self.if_(test, body, Some(self.exit())))
    }

    /// Leaves the innermost loop of this routine.
    pub fn exit(&self) -> Action {
        Action(self.term(|a| match a.open.exits.last() {
            Some(&end) => a.emit(Instruction::Jump(end)),
            None => a.fail("there is no loop here to leave"),
        }))
    }

    /// Leaves the routine: a function with its result, a procedure without one.
    pub fn leave(&self, result: Option<Value>) -> Action {
        Action(self.term(|a| a.leave(result, false)))
    }

    /// Leaves a function with a value in tail position: a call that gives that value takes no stack.
    /// `check` then blames a pass after which such calls do.
    pub fn tail(&self, result: Value) -> Action {
        Action(self.term(|a| a.leave(Some(result), true)))
    }

    /// Names this point of the routine. No other label or routine may have the name.
    pub fn label(&self, name: Name) -> Action {
        Action(self.term(move |a| {
            a.check_may_jump();
            let label = a.named_label(name);
            if !a.code_names.insert(name) {
                a.fail(format!("`{name}` is already the name of a label or a routine"));
            }
            a.code.routines[a.open.routine].first_label.get_or_insert(name);
            a.place(label);
        }))
    }

    /// Goes to a [`label`](Self::label) of this routine.
    pub fn goto(&self, name: Name) -> Action {
        Action(self.term(move |a| {
            a.check_may_jump();
            let label = a.named_label(name);
            a.emit(Instruction::Jump(label));
        }))
    }
}

impl Assembler {
    pub(super) fn branch(
        &mut self,
        test: Value,
        then: Term<()>,
        otherwise: Option<Term<()>>,
        is_tail: bool,
    ) {
        let skip = self.new_label();
        test.0.emit(self);
        self.emit(Instruction::JumpUnless(skip));
        then.emit_in(is_tail, self);
        let Some(otherwise) = otherwise else { return self.place(skip) };
        let end = self.new_label();
        self.emit_seen_at(Instruction::Jump(end), Span::NONE);
        self.place(skip);
        otherwise.emit_in(is_tail, self);
        self.place(end);
    }

    fn leave(&mut self, result: Option<Value>, is_tail: bool) {
        self.check_may_jump();
        if self.open.routine == 0 {
            return self.fail("there is no routine here to leave");
        }
        if self.routine().returns != result.is_some() {
            let needs = if result.is_some() { "has no result" } else { "needs a result" };
            return self.fail(format!("`{}` {needs}", self.routine().name));
        }
        result.into_iter().for_each(|result| result.0.emit_in(is_tail, self));
        self.emit(Instruction::Return);
    }

    fn check_may_jump(&mut self) {
        if self.open.in_expression {
            self.fail("control cannot jump into or out of an expression");
        }
    }
}
