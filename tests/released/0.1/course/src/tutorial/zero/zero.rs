//! Leaves out a multiplication by 0. This pass is wrong.
//!
//! ```text
//! e * 0   =>   0
//! ```

use rungs::ir::numeric::{self, Expr};
use rungs::prelude::*;

#[derive(Clone)]
pub struct Zero;

/// Turns `e * 0` into 0.
#[pass("zero", numeric => numeric)]
impl Zero {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Binary { op: Op::Mul, right, .. } if is_zero(&cx[right]) => cx.number(0),
        }
    }
}

fn is_zero(expr: &Expr) -> bool {
    matches!(expr, Expr::Number { value } if value.is_zero())
}
