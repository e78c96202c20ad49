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
                // An operation that traps is kept, and traps when the program reaches it.
                if let Expr::Number { value: first } = cx.built(left)
                    && let Expr::Number { value: second } = cx.built(right)
                    && let Ok(result) = cx.word().apply(*op, &first, &second)
                {
                    cx.number(result)
                } else {
                    cx.binary(left, *op, right)
                }
            }
        }
    }
}
