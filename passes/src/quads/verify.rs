//! The rules of three-address code that its types cannot state.
//!
//! Those that it shares with every other IR, such as that a label exists, are verified on its tree.

use rungs_framework::Diagnostic;

use super::{Atom, Jump, Place, Program, Routine, Stmt, Temp, Value};

impl Program {
    /// Finds the first thing that no optimisation and no `select` need expect.
    pub(super) fn verify_shape(&self) -> Result<(), Diagnostic> {
        let at = |span| move |message: String| Diagnostic::error("invalid", message).at(span);
        for routine in &self.routines {
            if routine.blocks.is_empty() {
                return Err(at(routine.span)(format!(
                    "`{}` has no block to start at",
                    routine.name
                )));
            }
            for block in &routine.blocks {
                for (stmt, span) in &block.stmts {
                    routine.verify_stmt(stmt).map_err(at(*span))?;
                }
                routine.verify_jump(&block.end).map_err(at(block.span))?;
            }
        }
        Ok(())
    }
}

impl Routine {
    fn verify_stmt(&self, stmt: &Stmt) -> Result<(), String> {
        match stmt {
            Stmt::Set(temp, value) => self.verify_temp(*temp).and(self.verify_value(value)),
            Stmt::Store(place, atom) => self.verify_atoms(place.index.iter().chain([atom])),
            Stmt::Call(call) => self.verify_arguments(&call.arguments),
            Stmt::Write(_, atom) => self.verify_atoms([atom]),
            Stmt::PutText(_) => Ok(()),
        }
    }

    fn verify_value(&self, value: &Value) -> Result<(), String> {
        match value {
            Value::Copy(atom) | Value::Checked(atom, ..) => self.verify_atoms([atom]),
            Value::Binary(left, _, right) => self.verify_atoms([left, right]),
            Value::Load(place) => self.verify_atoms(&place.index),
            Value::Apply(call) => self.verify_arguments(&call.arguments),
            Value::Read(_) => Ok(()),
        }
    }

    fn verify_arguments(&self, arguments: &[Value]) -> Result<(), String> {
        arguments.iter().try_for_each(|argument| match argument {
            Value::Copy(atom) => self.verify_atoms([atom]),
            Value::Load(Place { index: None, .. }) => Ok(()),
            _ => Err("an argument must be a number, a temporary or a variable".to_owned()),
        })
    }

    fn verify_jump(&self, jump: &Jump) -> Result<(), String> {
        match jump {
            Jump::Branch(_, op, ..) if !op.compares() => {
                Err(format!("a branch must compare, and `{op}` does not"))
            }
            Jump::Branch(left, _, right, _) => self.verify_atoms([left, right]),
            Jump::Return(result) => self.verify_atoms(result),
            Jump::Goto(_) | Jump::Fail(_) => Ok(()),
        }
    }

    fn verify_atoms<'a>(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> Result<(), String> {
        atoms.into_iter().filter_map(Atom::temp).try_for_each(|temp| self.verify_temp(temp))
    }

    fn verify_temp(&self, Temp(number): Temp) -> Result<(), String> {
        let missing = || format!("`{}` has no temporary with the number {number}", self.name);
        (number < self.temps.len()).then_some(()).ok_or_else(missing)
    }
}
