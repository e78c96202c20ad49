//! The forms that compute a value, and calls.

use super::assembler::Assembler;
use super::code::{Instruction, Rule, Target};
use super::symbol_table::Binding;
use super::{Action, Bounds, Meaning, Place, Value};
use crate::{Int, Name, Op, Reading, Trap};

/// Values. Operands are evaluated from left to right. 0 is false, and anything else is true.
impl Meaning {
    /// A number, which must be one of the target's word.
    pub fn int(&self, value: impl Into<Int>) -> Value {
        let value = value.into();
        Value(self.term(move |a| a.push(value)))
    }

    /// The word in a place.
    pub fn load(&self, place: Place) -> Value {
        Value(self.term(|a| match place.0.emit(a) {
            Target::Cell(access) => a.emit(Instruction::Load(access)),
            Target::Constant(value) => a.push(value),
            Target::Field => a.emit(Instruction::LoadField),
        }))
    }

    /// `left op right`, in the target's word.
    pub fn binary(&self, left: Value, op: Op, right: Value) -> Value {
        Value(self.term(move |a| {
            for operand in [left, right] {
                operand.0.emit(a);
                if a.settings.strict_truths && matches!(op, Op::And | Op::Or) {
                    a.emit(Instruction::Require(Rule::Truth));
                }
            }
            a.emit(Instruction::Binary(op));
        }))
    }

    /// 1 for false, and 0 for true.
    pub fn not(&self, value: Value) -> Value {
        self.binary(value, Op::Eq, self.int(0))
    }

    /// One of two values. The other is not evaluated.
    pub fn choose(&self, test: Value, then: Value, otherwise: Value) -> Value {
        // The code is that of an `if`, whose arms each leave a word.
        Value(self.term(|a| a.branch(test, then.0, Some(otherwise.0), a.in_tail)))
    }

    /// The same value, or the trap `bounds` if it lies outside `bounds`.
    pub fn checked(&self, value: Value, Bounds { low, high }: Bounds) -> Value {
        Value(self.term(move |a| {
            value.0.emit(a);
            a.emit(Instruction::Check { low, high, trap: Trap::Bounds });
        }))
    }

    /// The next value of the input.
    pub fn read(&self, how: Reading) -> Value {
        Value(self.term(move |a| a.emit(Instruction::Read(how))))
    }

    /// Does `first`, which must not jump away, and then computes `value`.
    pub fn after(&self, first: Action, value: Value) -> Value {
        Value(self.term(|a| {
            let is_tail = a.in_tail;
            a.emit_in_expression(first);
            value.0.emit_in(is_tail, a);
        }))
    }
}

/// Calls. An IR that spells out static links gives `links`: how many of them lead from the
/// caller's frame to that of the routine in which the callee is declared.
impl Meaning {
    /// The result of a function.
    pub fn apply(&self, name: Name, arguments: Vec<Value>, links: Option<usize>) -> Value {
        Value(self.term(move |a| a.call(name, arguments, links, true)))
    }

    /// Calls a procedure.
    pub fn call(&self, name: Name, arguments: Vec<Value>, links: Option<usize>) -> Action {
        Action(self.term(move |a| a.call(name, arguments, links, false)))
    }
}

impl Assembler {
    /// Assembles an action while operands may be waiting.
    pub(super) fn emit_in_expression(&mut self, action: Action) {
        let exits = std::mem::take(&mut self.open.exits);
        let was_in_expression = std::mem::replace(&mut self.open.in_expression, true);
        action.0.emit(self);
        (self.open.exits, self.open.in_expression) = (exits, was_in_expression);
    }

    fn push(&mut self, value: Int) {
        if !self.settings.word.holds(&value) {
            self.fail(format!("{value} does not fit in the target's word"));
        }
        self.emit(Instruction::Push(value));
    }

    fn call(
        &mut self,
        name: Name,
        arguments: Vec<Value>,
        stated: Option<usize>,
        wants_result: bool,
    ) {
        let Some(&Binding::Routine(routine)) = self.scopes.find(name) else {
            return self.fail(format!("there is no routine `{name}` here"));
        };
        let callee = &self.code.routines[routine];
        let (wanted, given) = (callee.parameters.len(), arguments.len());
        if wanted != given {
            return self.fail(format!("`{name}` takes {wanted} arguments, but gets {given}"));
        }
        if callee.returns != wants_result {
            let misuse =
                if wants_result { "has no result" } else { "has a result, which must be used" };
            return self.fail(format!("`{name}` {misuse}"));
        }
        let Some(links) = self.static_chain().position(|outer| Some(outer) == callee.parent) else {
            return self
                .fail(format!("`{name}` is nested in a routine that does not enclose this call"));
        };
        if let Some(stated) = stated.filter(|&stated| stated != links) {
            self.fail(format!("the static link for `{name}` is {links} away, not {stated}"));
        }
        // A routine that is declared in this one needs this frame.
        let is_tail = self.in_tail && links > 0;
        arguments.into_iter().for_each(|argument| argument.0.emit(self));
        self.emit(if is_tail {
            Instruction::TailCall { routine, links }
        } else {
            Instruction::Call { routine, links }
        });
    }
}
