//! Says `case` with the statements that the source language has.

use rungs::ir::source;
use rungs::prelude::*;

use super::language::cased;

/// The pass `lower-case`.
#[derive(Clone)]
pub struct LowerCase;

/// Turns `case` into `if` statements.
#[pass("lower-case", cased => source)]
impl LowerCase {
    fn stmt(&mut self, cx: &Cx, stmt: &cased::StmtId) -> source::StmtId {
        match &cx[stmt] {
            cased::Stmt::Case { .. } => todo!("turn `case` into `if`, as README.md says"),
        }
    }
}
