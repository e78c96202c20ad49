//! Compares as the original TINY compiler does. Only `--textbook` uses it.
//!
//! ```text
//! a < b   =>   a - b < 0
//! ```
//!
//! This pass is wrong. Where `a - b` overflows, the answer is the opposite of the true one, and
//! `check --textbook` says so.

use rungs_framework::{Cx, pass};

use crate::ir::numeric;

/// The pass `compare-by-subtraction`.
#[derive(Clone)]
pub struct CompareBySubtraction;

/// Compares the difference with 0, which is wrong when it overflows.
#[pass("compare-by-subtraction", numeric => numeric)]
impl CompareBySubtraction {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            expr!(#a #op #b) if op.compares() && op.signed() == *op => expr!((#a - #b) #op 0),
        }
    }
}
