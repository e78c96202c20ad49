//! Leaves out each `let` whose variable is never used, but keeps the effects of its value.
//!
//! ```text
//! (let ([v (vector (read) 2)]) 7)   =>   (begin (read) 7)
//! ```

use foldhash::HashSet;
use rungs_framework::{Cx, Name, pass};

use crate::lambda::closed::{self, Expr, ExprId};

/// The pass `dead-bindings`.
#[derive(Clone, Default)]
pub struct DeadBindings {
    /// The variables that the output names so far.
    used: HashSet<Name>,
}

/// Leaves out the variables that are never used, and the tuples and closures that they held.
#[pass("dead-bindings", closed => closed)]
impl DeadBindings {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        if let Expr::Var { name } | Expr::Set { name, .. } = cx[expr] {
            self.used.insert(name);
        }
        match &cx[expr] {
            // The body comes first, so that a dead value keeps no earlier variable alive.
            Expr::Let { name, kind, value, body } => {
                let body = self.expr(cx, body);
                if self.used.contains(name) {
                    return cx.let_(name, *kind, self.expr(cx, value), body);
                }
                let effects = self.effects(cx, value);
                if effects.is_empty() { body } else { cx.begin(effects, body) }
            }
        }
    }

    /// What must still be done of an expression whose value is not needed.
    fn effects(&mut self, cx: &Cx, expr: &ExprId) -> Vec<ExprId> {
        match &cx[expr] {
            Expr::Number { .. }
            | Expr::Var { .. }
            | Expr::FunRef { .. }
            | Expr::ConstantClosure { .. } => vec![],
            Expr::Get { tuple, .. } => self.effects(cx, tuple),
            Expr::Tuple { fields } | Expr::Closure { fields, .. } => {
                fields.iter().flat_map(|field| self.effects(cx, field)).collect()
            }
            _ => vec![self.expr(cx, expr)],
        }
    }
}
