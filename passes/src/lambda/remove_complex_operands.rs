//! Makes every operand an *atom*: a constant or a variable. The order of evaluation is then plain.
//!
//! ```text
//! (+ (read) (- 1))   =>   (let ([tmp.1 (read)]) (let ([tmp.2 (- 1)]) (+ tmp.1 tmp.2)))
//! ```
//!
//! The test of an `if` or a `while` is no operand. It stays as it is, to become a jump.

use rungs_framework::{Cx, Name, pass};

use super::atomic;
use super::uncovered::{self, Expr, ExprId};

/// The pass `remove-complex-operands`.
#[derive(Clone, Default)]
pub struct RemoveComplexOperands;

/// The temporaries that must be bound first, in order.
type Temps = Vec<(Name, atomic::ExprId)>;

/// Gives each complex operand a temporary.
#[pass("remove-complex-operands", uncovered => atomic)]
impl RemoveComplexOperands {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> atomic::ExprId {
        match &cx[expr] {
            Expr::Number { .. } | Expr::True | Expr::False | Expr::Void | Expr::Var { .. } => {
                cx.atomic(self.operand(cx, expr).0)
            }
            Expr::Fetch { name } => cx.atomic(cx.var(name)),
            Expr::Let { name, value, body, .. } => {
                cx.let_(name, self.expr(cx, value), self.expr(cx, body))
            }
            Expr::Negate { .. }
            | Expr::Not { .. }
            | Expr::Compute { .. }
            | Expr::Compare { .. }
            | Expr::Get { .. }
            | Expr::Put { .. }
            | Expr::Length { .. }
            | Expr::Arity { .. }
            | Expr::Apply { .. } => {
                let (operation, temps) = self.operation(cx, expr);
                temps.into_iter().rfold(operation, |body, (temp, value)| cx.let_(temp, value, body))
            }
        }
    }

    /// Its generated cases hand each child to `operand` or `callee`, and gather the temporaries.
    fn operation(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::ExprId, Temps) {
        match &cx[expr] {
            // Only the operations get here, but the `match` must be whole.
            Expr::Number { .. }
            | Expr::True
            | Expr::False
            | Expr::Void
            | Expr::Var { .. }
            | Expr::Fetch { .. }
            | Expr::Let { .. } => (self.expr(cx, expr), vec![]),
        }
    }

    fn operand(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::AtomId, Temps) {
        match &cx[expr] {
            Expr::Number { value } => (cx.number(value), vec![]),
            Expr::True => (cx.true_(), vec![]),
            Expr::False => (cx.false_(), vec![]),
            Expr::Void => (cx.void(), vec![]),
            Expr::Var { name } => (cx.var(name), vec![]),
            _ => {
                let temp = cx.fresh("tmp");
                (cx.var(temp), vec![(temp, self.expr(cx, expr))])
            }
        }
    }

    fn callee(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::CalleeId, Temps) {
        match &cx[expr] {
            // Only `-O` calls a function by its name.
            Expr::FunRef { function } => (cx.direct(function), vec![]),
            _ => {
                let temp = cx.fresh("code");
                (cx.indirect(temp), vec![(temp, self.expr(cx, expr))])
            }
        }
    }
}
