//! Says `rem` with the operators that the source language has.

use rungs::ir::source;
use rungs::prelude::*;

use super::language::modular;

/// The pass `lower-remainder`. Its fields start afresh for each program.
#[derive(Clone, Default)]
pub struct LowerRemainder {}

/// Turns `rem` into a division, a product and a difference.
#[pass("lower-remainder", modular => source)]
impl LowerRemainder {
    fn program(&mut self, cx: &Cx, program: &modular::ProgramId) -> source::ProgramId {
        cx.program([], self.block(cx, &cx[program].body))
    }

    fn expr(&mut self, cx: &Cx, expr: &modular::ExprId) -> source::ExprId {
        match &cx[expr] {
            modular::Expr::Remainder { .. } => todo!("get rid of `rem`, as README.md says"),
        }
    }
}
