//! Describes three-address code to the analyses that work on any IR.

use rungs_framework::flow;

use crate::quads::{Atom, Block, Routine, Stmt, Temp, Value};

impl From<&Routine> for flow::Routine<Temp> {
    fn from(routine: &Routine) -> Self {
        Self::new(routine.name, routine.blocks.iter().map(block))
    }
}

fn block(Block { label, stmts, end, .. }: &Block) -> flow::Block<Temp> {
    let end = flow::Jump::new(end.uses(), end.targets().iter().copied());
    flow::Block::new(label, stmts.iter().map(|(each, _)| stmt(each)), end)
}

fn stmt(stmt: &Stmt) -> flow::Stmt<Temp> {
    match *stmt {
        Stmt::Set(to, Value::Copy(Atom::Temp(from)) | Value::Checked(Atom::Temp(from), ..)) => {
            flow::Stmt::copy(to, from)
        }
        _ => flow::Stmt::new(stmt.uses(), stmt.defines()),
    }
}
