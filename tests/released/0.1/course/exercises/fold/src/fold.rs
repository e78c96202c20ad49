//! Does the arithmetic whose operands are known while compiling.
//!
//! ```text
//! x + 2 * 3   =>   x + 6
//! ```

use rungs::ir::numeric::{self, Expr};
use rungs::prelude::*;

/// The pass `fold`.
#[derive(Clone)]
pub struct Fold;

/// Turns an operator on two numbers into its result.
#[pass("fold", numeric => numeric)]
impl Fold {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Binary { left, op, right } => {
                let (left, right) = (self.expr(cx, left), self.expr(cx, right));
                // TODO: If `cx.built(left)` and `cx.built(right)` are both an `Expr::Number`, try
                // `cx.word().apply`, and give its result as a `cx.number`.
                cx.binary(left, *op, right)
            }
        }
    }
}
