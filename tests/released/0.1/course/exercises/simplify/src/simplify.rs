//! Leaves out arithmetic that changes nothing.
//!
//! ```text
//! x + 0   =>   x
//! 1 * x   =>   x
//! ```

use rungs::ir::numeric::{self, Expr};
use rungs::prelude::*;

/// The pass `simplify`.
#[derive(Clone)]
pub struct Simplify;

/// Leaves out the adding of 0, and the multiplying by 1.
#[pass("simplify", numeric => numeric)]
impl Simplify {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        // Whatever has no arm here is copied.
        match &cx[expr] {
            Expr::Binary { left, op, right } => {
                // The operands go first, so that `x * (1 + 0)` is seen as `x * 1`.
                let (left, right) = (self.expr(cx, left), self.expr(cx, right));
                match (small_number(cx.built(left)), op, small_number(cx.built(right))) {
                    (_, Op::Add, Some(0)) | (_, Op::Mul, Some(1)) => left,
                    (Some(0), Op::Add, _) | (Some(1), Op::Mul, _) => right,
                    _ => cx.binary(left, *op, right),
                }
            }
        }
    }
}

fn small_number(expr: Expr) -> Option<i64> {
    if let Expr::Number { value } = expr { value.to() } else { None }
}
