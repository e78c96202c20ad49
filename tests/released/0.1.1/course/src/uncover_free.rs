//! Has each `lambda` list its *free* variables: those that it uses, but does not bind.
//!
//! ```text
//! (lambda (x) (+ x n))   =>   (lambda (x) (shares n) (+ x n))
//! ```

use std::collections::BTreeSet;

use rungs::prelude::*;

use crate::uniquify::unique::{self, Expr, ExprId};

language! {
    /// Programs whose functions see only the variables that they list.
    pub mod listed extends unique {
        Expr {
            Lambda { parameters: Vec<Name>, free: Vec<Name>, body: Expr }
                = "(" "lambda" "(" parameters % " " ")" "(" "shares" free % " " ")" | body ")"
                => |m| m.closure(free, vec![], parameters, m.tail(body));
        }
    }
}

#[derive(Clone)]
pub struct UncoverFree;

/// Lists the free variables of each `lambda`.
#[pass("uncover-free", unique => listed)]
impl UncoverFree {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> listed::ExprId {
        match &cx[expr] {
            Expr::Lambda { parameters, body } => {
                cx.lambda(parameters.clone(), self.free(cx, expr), self.expr(cx, body))
            }
        }
    }

    // ANCHOR: free
    fn free(&self, cx: &Cx, expr: &ExprId) -> BTreeSet<Name> {
        match &cx[expr] {
            Expr::Var { name } => [*name].into(),
            Expr::Set { name, value } => &self.free(cx, value) | &[*name].into(),
            Expr::Lambda { parameters, body } => {
                &self.free(cx, body) - &parameters.iter().copied().collect()
            }
            Expr::Let { bindings, body } => {
                let inside = &self.free(cx, body) - &bindings.iter().map(|(x, _)| *x).collect();
                bindings.iter().flat_map(|(_, e)| self.free(cx, e)).chain(inside).collect()
            }
        }
    }
    // ANCHOR_END: free
}
