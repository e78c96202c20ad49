//! Says `for` with the statements that the source language has.

use rungs::ir::source;
use rungs::prelude::*;

use super::language::counted;

/// The pass `lower-for`.
#[derive(Clone)]
pub struct LowerFor;

/// Turns `for` into a plain loop.
#[pass("lower-for", counted => source)]
impl LowerFor {
    fn stmt(&mut self, cx: &Cx, stmt: &counted::StmtId) -> source::StmtId {
        match &cx[stmt] {
            counted::Stmt::For { .. } => todo!("turn `for` into a loop, as README.md says"),
        }
    }
}
