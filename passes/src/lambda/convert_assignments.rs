//! Puts each variable that is both assigned and captured in a *box*: a tuple of one field.
//!
//! ```text
//! (let ([n 0])                   (let ([n (vector 0)])
//!   (lambda ()            =>       (lambda ()
//!     (set! n (+ n 1))))             (vector-set! n 0 (+ (vector-ref n 0) 1))))
//! ```
//!
//! A closure can then keep a copy of each free variable, since none of those ever changes.

use foldhash::{HashMap, HashSet};
use rungs_framework::{Cx, Name, pass};

use super::revealed::{self, Expr, ExprId, Function};
use super::{Kind, boxed};

/// The pass `convert-assignments`.
#[derive(Clone, Default)]
pub struct ConvertAssignments {
    /// For each variable its kind, and how many `lambda`s stand round its binding.
    bindings: HashMap<Name, (Kind, usize)>,
    assigned: HashSet<Name>,
    captured: HashSet<Name>,
}

/// Puts each variable that is both assigned and captured in a box.
#[pass("convert-assignments", revealed => boxed)]
impl ConvertAssignments {
    fn function(&mut self, cx: &Cx, function: &revealed::FunctionId) -> boxed::FunctionId {
        let Function { name, parameters, body } = &cx[function];
        self.bindings.extend(parameters.iter().map(|&(x, kind)| (x, (kind, 0))));
        self.survey(cx, body, 0);
        let (parameters, body) = self.box_parameters(cx, parameters, body);
        cx.function(name, parameters, body)
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> boxed::ExprId {
        match &cx[expr] {
            expr!(#x:Name) if self.is_boxed(x) => cx.get(cx.var(x), 0, self.bindings[x].0),
            expr!((set! #x #value)) if self.is_boxed(x) => expr!((vector-set! #x 0 #value)),
            expr!((let ([#x : #_ #value]) #body)) if self.is_boxed(x) => {
                expr!((let ([#x : Pointer (vector #value)]) #body))
            }
            Expr::Lambda { parameters, body } => {
                let (parameters, body) = self.box_parameters(cx, parameters, body);
                cx.lambda(parameters, body)
            }
        }
    }

    /// An argument arrives without a box, so it gets a new name and the body first boxes it.
    fn box_parameters(
        &mut self,
        cx: &Cx,
        parameters: &[(Name, Kind)],
        body: &ExprId,
    ) -> (Vec<(Name, Kind)>, boxed::ExprId) {
        let (mut parameters, mut body) = (parameters.to_vec(), self.expr(cx, body));
        for (parameter, _) in parameters.iter_mut().rev().filter(|(x, _)| self.is_boxed(x)) {
            let (x, bare) = (*parameter, cx.fresh(*parameter));
            (*parameter, body) = (bare, cx.let_(x, Kind::Pointer, cx.tuple([cx.var(bare)]), body));
        }
        (parameters, body)
    }

    /// Notes what is assigned and what is captured. `depth` counts the `lambda`s round `expr`.
    fn survey(&mut self, cx: &Cx, expr: &ExprId, depth: usize) {
        match &cx[expr] {
            Expr::Var { name } => self.mention(*name, depth),
            Expr::Set { name, value } => {
                self.assigned.insert(*name);
                self.mention(*name, depth);
                self.survey(cx, value, depth);
            }
            Expr::Let { name, kind, value, body } => {
                self.bindings.insert(*name, (*kind, depth));
                self.survey(cx, value, depth);
                self.survey(cx, body, depth);
            }
            Expr::Lambda { parameters, body } => {
                self.bindings.extend(parameters.iter().map(|&(x, kind)| (x, (kind, depth + 1))));
                self.survey(cx, body, depth + 1);
            }
        }
    }

    fn mention(&mut self, name: Name, depth: usize) {
        self.captured.extend((self.bindings[&name].1 < depth).then_some(name));
    }

    fn is_boxed(&self, name: &Name) -> bool {
        self.assigned.contains(name) && self.captured.contains(name)
    }
}
