//! Puts the body of a small function in the place of a direct call to it.
//!
//! ```text
//! (define (twice x) (+ x x))
//! ((fun-ref twice) (read))     =>     (let ([x.2 (read)]) (+ x.2 x.2))
//! ```
//!
//! Each call has room for a body of a certain size, and the calls in that body for much less. So a
//! recursive function is unrolled once or twice, and the program grows at most in proportion.

use foldhash::HashMap;
use rungs_framework::{Cx, Name, Scope, pass};

use crate::lambda::Kind;
use crate::lambda::closed::{self, Expr, ExprId, Function, FunctionId, ProgramId};

/// The most expressions that a body may have, to be put in the place of a call.
const ROOM: usize = 48;

/// The pass `inline`.
#[derive(Clone, Default)]
pub struct Inline {
    /// Each function, with the number of its expressions.
    functions: HashMap<Name, (FunctionId, usize)>,
}

/// Replaces direct calls to small functions by their bodies.
#[pass("inline", closed => closed)]
impl Inline {
    fn program(&mut self, cx: &Cx, program: &ProgramId) -> ProgramId {
        let size = |function| cx.input().all::<Expr>(function).len();
        self.functions =
            cx[program].functions.iter().map(|it| (cx[it].name, (*it, size(it)))).collect();
        match &cx[program] {}
    }

    fn function(&mut self, cx: &Cx, function: &FunctionId) -> FunctionId {
        let Function { name, parameters, body } = &cx[function];
        cx.function(name, parameters.clone(), self.expr(cx, body, &Scope::default(), ROOM))
    }

    /// In a copy of a body each variable needs a new name, which `copies` gives.
    fn expr(&mut self, cx: &Cx, expr: &ExprId, copies: &Scope, room: usize) -> ExprId {
        match &cx[expr] {
            Expr::Var { name } if let Some(copy) = copies.get(name) => cx.var(copy),
            Expr::Set { name, value } if let Some(copy) = copies.get(name) => {
                cx.set(copy, self.expr(cx, value, copies, room))
            }
            Expr::Let { name, kind, value, body } if room < ROOM => {
                let (copy, value) = (cx.fresh(name), self.expr(cx, value, copies, room));
                cx.let_(copy, *kind, value, self.expr(cx, body, &copies.with(name, copy), room))
            }
            expr!(((fun-ref #function) #arguments... : #kind))
                if let (callee, size) = self.functions[function]
                    && size <= room
                    && cx[&callee].parameters.len() == arguments.len()
                    && Self::gives(cx, &cx[&callee].body, *kind) =>
            {
                let Function { parameters, body, .. } = &cx[&callee];
                let inner =
                    Scope::default().with_all(parameters.iter().map(|(x, _)| (x, cx.fresh(x))));
                let body = self.expr(cx, body, &inner, (room - size) / 2);
                parameters.iter().zip(arguments).rfold(body, |body, ((x, kind), argument)| {
                    cx.let_(inner[x], *kind, self.expr(cx, argument, copies, room), body)
                })
            }
        }
    }

    /// Whether each tail call in a body claims this kind. Nothing checks that until it is inlined.
    fn gives(cx: &Cx, body: &ExprId, wanted: Kind) -> bool {
        match &cx[body] {
            Expr::Apply { kind, .. } => *kind == wanted,
            Expr::If { then, otherwise, .. } => {
                Self::gives(cx, then, wanted) && Self::gives(cx, otherwise, wanted)
            }
            Expr::Let { body: last, .. } | Expr::Begin { last, .. } => {
                Self::gives(cx, last, wanted)
            }
            _ => true,
        }
    }
}
