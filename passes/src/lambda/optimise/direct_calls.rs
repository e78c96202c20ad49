//! Calls a function by its name wherever it is known which code a closure holds.
//!
//! ```text
//! (let ([f (closure 1 (fun-ref lambda.1) n)])        (let ([f (closure 1 (fun-ref lambda.1) n)])
//!   ((vector-ref f 0) f 5))                     =>     ((fun-ref lambda.1) f 5))
//! ```

use foldhash::{HashMap, HashSet};
use rungs_framework::{Cx, Name, pass};

use super::variables;
use crate::lambda::closed::{self, Expr, ExprId, ProgramId};

/// The pass `direct-calls`.
#[derive(Clone, Default)]
pub struct DirectCalls {
    assigned: HashSet<Name>,
    /// The code of the closure that a variable is known to hold.
    known: HashMap<Name, Name>,
}

/// Calls known functions by name.
#[pass("direct-calls", closed => closed)]
impl DirectCalls {
    fn program(&mut self, cx: &Cx, program: &ProgramId) -> ProgramId {
        self.assigned = variables::assigned(cx.input());
        match &cx[program] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        match &cx[expr] {
            Expr::Let { name, kind, value, body } if !self.assigned.contains(name) => {
                let translated = self.expr(cx, value);
                self.known.extend(self.code(cx, value).map(|function| (*name, function)));
                cx.let_(name, *kind, translated, self.expr(cx, body))
            }
            expr!((vector-ref #x:Name 0 : Word)) if let Some(function) = self.known.get(x) => {
                cx.fun_ref(function)
            }
        }
    }

    fn code(&self, cx: &Cx, closure: &ExprId) -> Option<Name> {
        match &cx[closure] {
            expr!((closure #_ (fun-ref #function) #_free...))
            | expr!((constant-closure #_ #function)) => Some(*function),
            Expr::Var { name } => self.known.get(name).copied(),
            Expr::Let { body, .. } => self.code(cx, body),
            _ => None,
        }
    }
}
