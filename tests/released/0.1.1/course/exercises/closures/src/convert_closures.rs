//! Lifts each `lambda` to the top, and leaves a closure in its place.

use std::collections::HashMap;

use rungs::Scope;
use rungs::passes::lambda::boxed::{self, Expr, ExprId};
use rungs::passes::lambda::{Kind, closed};
use rungs::prelude::*;

/// The pass `convert-closures`.
#[derive(Clone, Default)]
pub struct ConvertClosures {
    arities: HashMap<Name, u32>,
    functions: Vec<closed::FunctionId>,
}

/// For each variable, what the present function calls it, and its kind.
type Variables = Scope<(Name, Kind)>;

/// Turns each `lambda` into a function at the top, and a closure.
#[pass("convert-closures", boxed => closed)]
impl ConvertClosures {
    fn program(&mut self, cx: &Cx, program: &boxed::ProgramId) -> closed::ProgramId {
        let boxed::Program { functions, main } = &cx[program];
        let functions = functions.iter().map(|function| &cx[function]);
        self.arities = functions.clone().map(|it| (it.name, it.parameters.len() as u32)).collect();
        for boxed::Function { name, parameters, body } in functions {
            let body = self.expr(cx, body, &bound(parameters));
            let this = (name != main).then(|| (cx.fresh("self"), Kind::Pointer));
            self.functions.push(cx.function(name, this.iter().chain(parameters).copied(), body));
        }
        cx.program(self.functions.drain(..), main)
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId, scope: &Variables) -> closed::ExprId {
        match &cx[expr] {
            Expr::Var { name } => cx.var(scope[name].0),
            Expr::Set { name, value } => cx.set(scope[name].0, self.expr(cx, value, scope)),
            Expr::Let { name, kind, value, body } => {
                let value = self.expr(cx, value, scope);
                cx.let_(name, *kind, value, self.expr(cx, body, &scope.with(name, (*name, *kind))))
            }
            Expr::FunRef { function } => cx.closure(self.arities[function], [cx.fun_ref(function)]),
            expr!((#function #arguments... : #kind)) => {
                let c = cx.fresh("closure");
                expr!((let ([#c : Pointer #function])
                    ((vector-ref #c:Name 0 : Word) #c:Name #arguments... : #kind)))
            }
            Expr::Lambda { .. } => {
                // TODO: Find the free variables, add a function to `self.functions`, and give the
                // `cx.closure` of its code and their values.
                todo!("convert a `lambda`, as README.md says")
            }
        }
    }
}

/// The scope in which a function starts.
fn bound(parameters: &[(Name, Kind)]) -> Variables {
    Scope::default().with_all(parameters.iter().map(|&(x, kind)| (x, (x, kind))))
}
