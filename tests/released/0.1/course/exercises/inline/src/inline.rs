//! Puts the body of a small routine in place of each call of it.

use rungs::ir::linear;
use rungs::prelude::*;

/// The pass `inline`. Its fields start afresh for each program.
#[derive(Clone, Default)]
pub struct Inline {}

/// Puts the bodies of small routines in place of their calls.
#[pass("inline", linear => linear)]
impl Inline {
    fn program(&mut self, cx: &Cx, program: &linear::ProgramId) -> linear::ProgramId {
        // TODO: Choose the routines to inline. The empty `match` then copies the program.
        match &cx[program] {}
    }

    fn stmt(&mut self, cx: &Cx, stmt: &linear::StmtId) -> linear::StmtId {
        // TODO: Start with an arm for the `Stmt::Call` of such a routine.
        match &cx[stmt] {}
    }
}
