//! Gives every variable a name of its own, so that no later pass need think of scopes.
//!
//! ```text
//! (let ([x 1]) (let ([x x]) x))   =>   (let ([x.1 1]) (let ([x.2 x.1]) x.2))
//! ```

use rungs::Scope;
use rungs::prelude::*;

use crate::shrink::shrunk::{self, Expr, ExprId};

language! {
    /// Programs in which no name is bound twice.
    pub mod unique extends shrunk {
        Program { body: Expr } = body => |m| m.unique_scope(vec![], m.write(Writing::Line, body));
    }
}

#[derive(Clone)]
pub struct Uniquify;

// ANCHOR: pass
/// Gives every variable a name of its own.
#[pass("uniquify", shrunk => unique)]
impl Uniquify {
    fn expr(&mut self, cx: &Cx, expr: &ExprId, scope: &Scope) -> unique::ExprId {
        let renaming = |name: &Name| (*name, cx.fresh(name));
        match &cx[expr] {
            Expr::Var { name } => cx.var(scope[name]),
            Expr::Set { name, value } => cx.set(scope[name], self.expr(cx, value, scope)),
            Expr::Let { bindings, body } => {
                let inner = scope.with_all(bindings.iter().map(|(x, _)| renaming(x)));
                let bindings = bindings.iter().map(|(x, e)| (inner[x], self.expr(cx, e, scope)));
                cx.let_(Vec::from_iter(bindings), self.expr(cx, body, &inner))
            }
            Expr::Lambda { parameters, body } => {
                let inner = scope.with_all(parameters.iter().map(renaming));
                cx.lambda(parameters.iter().map(|x| inner[x]), self.expr(cx, body, &inner))
            }
        }
    }
}
// ANCHOR_END: pass
