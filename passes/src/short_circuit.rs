//! Spells out that `and` and `or` may skip their right operand.
//!
//! ```text
//! a and b   =>   if a then b else false end
//! a or b    =>   if a then true else b end
//! ```
//!
//! That leaves one expression that does not evaluate all its parts.

use rungs_framework::{Cx, pass};

use crate::ir::{chosen, looped};

/// The pass `short-circuit`.
#[derive(Clone)]
pub struct ShortCircuit;

/// Turns `and` and `or` into conditional expressions.
#[pass("short-circuit", looped => chosen)]
impl ShortCircuit {
    fn expr(&mut self, cx: &Cx, expr: &looped::ExprId) -> chosen::ExprId {
        match &cx[expr] {
            expr!(#a and #b) => expr!(if #a then #b else false end),
            expr!(#a or #b) => expr!(if #a then true else #b end),
        }
    }
}
