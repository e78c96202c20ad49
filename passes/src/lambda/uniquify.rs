//! Gives every variable and function a name of its own, so that no later pass need think of scopes.
//!
//! ```text
//! (let ([x 1]) (let ([x x]) x))   =>   (let ([x.1 1]) (let ([x.2 x.1]) x.2))
//! ```

use rungs_framework::{Cx, Name, Scope, pass};

use super::shrunk::{self, Expr, ExprId, Function};
use super::{Kind, unique};

/// The pass `uniquify`.
#[derive(Clone, Default)]
pub struct Uniquify;

/// Gives every variable a name of its own.
#[pass("uniquify", shrunk => unique)]
impl Uniquify {
    fn program(&mut self, cx: &Cx, program: &shrunk::ProgramId) -> unique::ProgramId {
        let shrunk::Program { functions, main } = &cx[program];
        let names = functions.iter().map(|function| cx[function].name);
        let scope = Scope::default().with_all(names.map(|name| (name, cx.fresh(name))));
        cx.program(functions.iter().map(|each| self.function(cx, each, &scope)), scope[main])
    }

    fn function(
        &mut self,
        cx: &Cx,
        function: &shrunk::FunctionId,
        scope: &Scope,
    ) -> unique::FunctionId {
        let Function { name, parameters, body } = &cx[function];
        let (parameters, inner) = Self::bind(cx, parameters, scope);
        cx.function(scope[name], parameters, self.expr(cx, body, &inner))
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId, scope: &Scope) -> unique::ExprId {
        match &cx[expr] {
            Expr::Var { name } => cx.var(scope[name]),
            Expr::Set { name, value } => cx.set(scope[name], self.expr(cx, value, scope)),
            Expr::Let { name, kind, value, body } => {
                let (new, value) = (cx.fresh(name), self.expr(cx, value, scope));
                cx.let_(new, *kind, value, self.expr(cx, body, &scope.with(name, new)))
            }
            Expr::Lambda { parameters, body } => {
                let (parameters, inner) = Self::bind(cx, parameters, scope);
                cx.lambda(parameters, self.expr(cx, body, &inner))
            }
        }
    }

    fn bind(cx: &Cx, parameters: &[(Name, Kind)], outer: &Scope) -> (Vec<(Name, Kind)>, Scope) {
        let inner = outer.with_all(parameters.iter().map(|(x, _)| (x, cx.fresh(x))));
        (parameters.iter().map(|(x, kind)| (inner[x], *kind)).collect(), inner)
    }
}
