//! Puts each variable that is both assigned and captured in a *box*: a tuple of one field.
//!
//! ```text
//! (let ([n 0])                   (let ([n 0])
//!   (lambda () (shares n)   =>     (begin (set! n (vector n))
//!     (set! n 1)))                        (lambda () (copies n)
//!                                           (vector-set! n 0 1))))
//! ```
//!
//! A closure can then keep a copy of each free variable, since none of them changes after that.

use std::collections::HashSet;

use rungs::prelude::*;

use crate::uncover_free::listed::{self, Expr, ExprId};

language! {
    /// Programs whose functions share no variables.
    pub mod boxed extends listed {
        Expr {
            Lambda { parameters: Vec<Name>, free: Vec<Name>, body: Expr }
                = "(" "lambda" "(" parameters % " " ")" "(" "copies" free % " " ")" | body ")"
                => |m| m.closure(vec![], free, parameters, m.tail(body));
        }
    }
}

#[derive(Clone, Default)]
pub struct ConvertAssignments {
    boxed: HashSet<Name>,
}

/// Puts each variable that is both assigned and captured in a box.
#[pass("convert-assignments", listed => boxed)]
impl ConvertAssignments {
    fn program(&mut self, cx: &Cx, program: &listed::ProgramId) -> boxed::ProgramId {
        let (mut assigned, mut captured) = (HashSet::new(), HashSet::new());
        for expr in &cx.input().all(program) {
            match &cx[expr] {
                Expr::Set { name, .. } => assigned.extend([*name]),
                Expr::Lambda { free, .. } => captured.extend(free),
                _ => {}
            }
        }
        self.boxed = &assigned & &captured;
        match &cx[program] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> boxed::ExprId {
        match &cx[expr] {
            expr!(#x:Name) if self.boxed.contains(x) => expr!((vector-ref #x 0)),
            expr!((set! #x #value)) if self.boxed.contains(x) => expr!((vector-set! #x 0 #value)),
            Expr::Let { bindings, body } => {
                let body = self.boxing(cx, bindings.iter().map(|(x, _)| x), body);
                cx.let_(bindings.iter().map(|(x, e)| (*x, self.expr(cx, e))), body)
            }
            Expr::Lambda { parameters, free, body } => {
                cx.lambda(parameters.clone(), free.clone(), self.boxing(cx, parameters, body))
            }
        }
    }

    /// The body of a scope, which first moves those of its variables that need it into boxes.
    fn boxing<'a>(
        &mut self,
        cx: &Cx,
        bound: impl IntoIterator<Item = &'a Name>,
        body: &ExprId,
    ) -> boxed::ExprId {
        let body = self.expr(cx, body);
        let boxed = bound.into_iter().filter(|x| self.boxed.contains(x));
        let moves: Vec<_> = boxed.map(|x| expr!((set! #x (vector #x:Name)))).collect();
        if moves.is_empty() { body } else { expr!((begin #moves... #body)) }
    }
}
