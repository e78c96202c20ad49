// ANCHOR: pass
//! Doubles a variable by adding it to itself.
//!
//! ```text
//! x * 2   =>   x + x
//! ```

use rungs::ir::numeric::{self, Expr, Place};
use rungs::prelude::*;

#[derive(Clone)]
pub struct Double;

/// Turns `x * 2` into `x + x`.
#[pass("double", numeric => numeric)]
impl Double {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Binary { left, op: Op::Mul, right }
                if is_variable(cx.input(), left) && is_two(&cx[right]) =>
            {
                cx.binary(self.expr(cx, left), Op::Add, self.expr(cx, left))
            }
        }
    }
}

fn is_variable(tree: &numeric::Tree, expr: &numeric::ExprId) -> bool {
    let Expr::Load { place } = &tree[expr] else { return false };
    matches!(tree[place], Place::Variable { .. })
}

fn is_two(expr: &Expr) -> bool {
    matches!(expr, Expr::Number { value } if value.to() == Some(2))
}
// ANCHOR_END: pass

// ANCHOR: test
#[test]
fn only_a_variable_is_doubled() {
    use rungs::testing::{apply, expect};

    let program = "begin  var x: integer  write 1 + x * 2  write (x + 1) * 2  end";
    expect![[r#"
        begin
          var x: integer
          write 1 + (x + x)
          write (x + 1) * 2
        end
    "#]]
    .assert_eq(&apply(Double, program));
}
// ANCHOR_END: test
