//! Represents truth values as numbers, since no machine has any others.
//!
//! ```text
//! true   =>   1
//! false  =>   0
//! ```

use rungs_framework::{Cx, pass};

use crate::ir::{chosen, numeric};

/// The pass `booleans`.
#[derive(Clone)]
pub struct Booleans;

/// Turns `true` into 1 and `false` into 0.
#[pass("booleans", chosen => numeric)]
impl Booleans {
    fn expr(&mut self, cx: &Cx, expr: &chosen::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            chosen::Expr::True => cx.number(1),
            chosen::Expr::False => cx.number(0),
        }
    }
}
