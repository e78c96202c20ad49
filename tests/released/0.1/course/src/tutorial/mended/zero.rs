// ANCHOR: pass
//! Leaves out a multiplication by 0, if nobody can tell.
//!
//! ```text
//! e * 0   =>   0      where e neither traps nor calls
//! ```

use rungs::ir::numeric::{self, Expr, Place};
use rungs::prelude::*;

#[derive(Clone)]
pub struct Zero;

/// Turns `e * 0` into 0, where `e` is harmless.
#[pass("zero", numeric => numeric)]
impl Zero {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Binary { left, op: Op::Mul, right }
                if is_zero(&cx[right]) && is_harmless(cx.input(), left) =>
            {
                cx.number(0)
            }
        }
    }
}

fn is_zero(expr: &Expr) -> bool {
    matches!(expr, Expr::Number { value } if value.is_zero())
}

/// Whether evaluating `expr` surely does nothing but give a value.
fn is_harmless(tree: &numeric::Tree, expr: &numeric::ExprId) -> bool {
    match &tree[expr] {
        Expr::Number { .. } => true,
        Expr::Load { place } => matches!(tree[place], Place::Variable { .. }),
        _ => false,
    }
}
// ANCHOR_END: pass

// ANCHOR: test
#[test]
fn generated_programs_behave_as_before() {
    crate::mended::compiler().fuzzer().language("csc488").on("pm").count(200).assert_agrees();
}
// ANCHOR_END: test
