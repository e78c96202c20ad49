//! Warns of variables whose value is never used, and removes the assignments to them.
//!
//! ```text
//! var x; var y
//! x := 1; y := 2; write y   =>   y := 2; write y
//! ```

use rungs::ir::typed;
use rungs::prelude::*;

/// The pass `unused`. Its fields start afresh for each program.
#[derive(Clone, Default)]
pub struct Unused {}

/// Warns of unused variables, and removes the assignments to them.
#[pass("unused", typed => typed)]
impl Unused {
    fn program(&mut self, cx: &Cx, program: &typed::ProgramId) -> typed::ProgramId {
        // TODO: Find the unused variables, and warn of each. The empty `match` then copies the rest.
        match &cx[program] {}
    }

    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> typed::StmtId {
        // TODO: Add an arm that turns a needless assignment into `cx.seq([])`.
        match &cx[stmt] {}
    }
}
