//! The forms for functions that are values.
//!
//! A closure does not keep the frame in which it was made. A variable that it shares is moved to the
//! heap, and its cell then leads there, as does a cell of the closure's own frame.

use foldhash::HashMap;

use super::assembler::{Assembler, Enclosed};
use super::code::{Access, Capture, Instruction, Question};
use super::symbol_table::Binding;
use super::{Action, Meaning, Value};
use crate::{Name, deep};

/// Functions as values. A `body` ends in [`tail`](Self::tail) or [`leave`](Self::leave).
impl Meaning {
    /// A new function, which shares with its scope every variable that it names.
    pub fn lambda(&self, parameters: Vec<Name>, body: Action) -> Value {
        Value(self.term(|a| a.closure(None, false, parameters, body)))
    }

    /// A new function, which keeps the present value of every variable that it names. It may not
    /// assign those.
    pub fn copying_lambda(&self, parameters: Vec<Name>, body: Action) -> Value {
        Value(self.term(|a| a.closure(None, true, parameters, body)))
    }

    /// A new function that sees only the variables that are listed. Of those that are `copied` it
    /// keeps the present values, and may not assign them.
    pub fn closure(
        &self,
        shared: Vec<Name>,
        copied: Vec<Name>,
        parameters: Vec<Name>,
        body: Action,
    ) -> Value {
        let (shared, copied) = (shared.into_iter(), copied.into_iter());
        let listed = shared.map(|name| (name, false)).chain(copied.map(|name| (name, true)));
        Value(self.term(|a| a.closure(Some(listed.collect()), false, parameters, body)))
    }

    /// What a name stands for: a variable's value, or a function that the outermost scope defines.
    pub fn value_of(&self, name: Name) -> Value {
        let variable = self.load(self.variable(name));
        Value(self.term(move |a| match a.scopes.find(name) {
            Some(&Binding::Routine(routine)) => a.routine_as_value(name, routine),
            _ => variable.0.emit(a),
        }))
    }

    /// A function that the outermost scope defines. No variable of that name will do.
    pub fn function(&self, name: Name) -> Value {
        Value(self.term(move |a| match a.scopes.find(name) {
            Some(&Binding::Routine(routine)) => a.routine_as_value(name, routine),
            _ => a.fail(format!("there is no function `{name}` here")),
        }))
    }

    /// Computes a function and its arguments, and calls it. A run that calls anything else, or with
    /// too many or too few arguments, is stuck.
    pub fn invoke(&self, function: Value, arguments: Vec<Value>) -> Value {
        Value(self.term(|a| {
            let call = Instruction::Invoke { arguments: arguments.len(), is_tail: a.in_tail };
            [function].into_iter().chain(arguments).for_each(|operand| operand.0.emit(a));
            a.emit(call);
        }))
    }

    /// How many parameters a function has.
    pub fn arity(&self, function: Value) -> Value {
        Value(self.operation([function], Instruction::Ask(Question::Arity)))
    }

    /// 1 for a function, and 0 for a number or an object.
    pub fn is_function(&self, value: Value) -> Value {
        Value(self.operation([value], Instruction::Ask(Question::IsFunction)))
    }
}

impl Assembler {
    /// `listed` has the variables to capture, each with whether it is copied.
    fn closure(
        &mut self,
        listed: Option<Vec<(Name, bool)>>,
        copies: bool,
        parameters: Vec<Name>,
        body: Action,
    ) {
        let (maker, level) = (self.open.routine, self.code.routines[0].level + 1);
        let routine = self.new_routine("lambda".into(), Some(0), level);
        self.code.routines[routine].returns = true;
        self.closures.push(Enclosed {
            routine,
            maker,
            cells: HashMap::default(),
            is_sealed: false,
            copies,
        });
        let depth = self.closures.len() - 1;

        for &(name, is_copy) in listed.iter().flatten() {
            match self.scopes.find(name) {
                Some(&Binding::Variable { owner, cell, ref dimensions })
                    if dimensions.is_empty() =>
                {
                    self.capture(depth, name, (owner, cell), is_copy);
                }
                Some(Binding::Routine(_) | Binding::Constant(_)) => {}
                _ => self.fail(format!("there is no variable `{name}` here to capture")),
            }
        }
        self.closures[depth].is_sealed = listed.is_some();
        self.define(routine, |a| {
            a.scoped(|a| {
                a.code.routines[routine].parameters =
                    parameters.into_iter().map(|it| a.declare_variable(it)).collect();
                body.0.emit(a);
            });
        });
        self.closures.pop();
        self.emit(Instruction::Close(routine));
    }

    /// How the open routine reaches a variable: in its owner's frame, or in that of a closure between.
    pub fn reach(&mut self, name: Name, owner: usize, cell: usize) -> Access {
        self.reach_from(self.open.routine, self.closures.len(), name, (owner, cell))
    }

    /// The variable that a cell holds a closure's copy of, if it does.
    pub fn copy_at(&self, Access { owner, cell, .. }: Access) -> Option<Name> {
        let captures = &self.code.routines[owner as usize].captures;
        captures.iter().find(|it| it.is_copy && it.to == cell).map(|it| it.name)
    }

    /// Whether a closure stands between the open routine and one that it is nested in.
    pub fn is_beyond_closure(&self, owner: usize) -> bool {
        self.closures.last().is_some_and(|closure| owner < closure.routine)
    }

    /// `routine` stands within the first `depth` of the open closures.
    fn reach_from(
        &mut self,
        routine: usize,
        depth: usize,
        name: Name,
        home: (usize, usize),
    ) -> Access {
        // Routines are numbered as they come, so one with a lower number lies outside.
        let (owner, cell) = match self.closures[..depth].last() {
            Some(closure) if home.0 < closure.routine => {
                (closure.routine, self.capture(depth - 1, name, home, closure.copies))
            }
            _ => home,
        };
        self.access_from(routine, owner, cell)
    }

    /// The cell that the open closure at `depth` has for a variable from outside it.
    fn capture(&mut self, depth: usize, name: Name, home: (usize, usize), is_copy: bool) -> usize {
        let Enclosed { routine, maker, ref cells, is_sealed, .. } = self.closures[depth];
        if let Some(&cell) = cells.get(&home) {
            return cell;
        }
        if is_sealed {
            self.fail(format!("`{name}` is free in a closure that does not capture it"));
        }
        let (from, to) =
            (deep(|| self.reach_from(maker, depth, name, home)), self.new_cell(routine, name));
        self.code.routines[routine].captures.push(Capture { name, from, to, is_copy });
        self.closures[depth].cells.insert(home, to);
        to
    }

    fn routine_as_value(&mut self, name: Name, routine: usize) {
        let callee = &self.code.routines[routine];
        if callee.parent != Some(0) || !callee.returns {
            self.fail(format!("`{name}` is no function of the outermost scope, so it is no value"));
        }
        self.emit(Instruction::Function(routine));
    }
}
