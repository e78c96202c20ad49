//! Stops handing a closure to a function that is only ever called by name, and never looks at it.
//!
//! ```text
//! (define (f self x) …)                           (define (f x) …)
//! ((fun-ref f) (constant-closure 1 f) 5)    =>    ((fun-ref f) 5)
//! ```

use foldhash::HashSet;
use rungs_framework::{Cx, Name, pass};

use crate::lambda::closed::{self, Expr, ExprId, Function, FunctionId, ProgramId};

/// The pass `drop-closures`.
#[derive(Clone, Default)]
pub struct DropClosures {
    /// The variables that are used, and the functions that are needed as values.
    used: HashSet<Name>,
    /// The functions that lose their first parameter.
    bare: HashSet<Name>,
}

/// Takes the closure parameter from functions that do not need it.
#[pass("drop-closures", closed => closed)]
impl DropClosures {
    fn program(&mut self, cx: &Cx, program: &ProgramId) -> ProgramId {
        let functions = cx[program].functions.iter().map(|function| &cx[function]);
        functions.clone().for_each(|function| self.survey(cx, &function.body));
        let is_bare = |Function { name, parameters, .. }: &&Function| {
            !self.used.contains(name)
                && parameters.first().is_some_and(|(this, _)| !self.used.contains(this))
        };
        self.bare = functions.filter(is_bare).map(|function| function.name).collect();
        match &cx[program] {}
    }

    fn function(&mut self, cx: &Cx, function: &FunctionId) -> FunctionId {
        match &cx[function] {
            Function { name, parameters, body } if self.bare.contains(name) => {
                cx.function(name, parameters[1..].to_vec(), self.expr(cx, body))
            }
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        match &cx[expr] {
            expr!(((fun-ref #function) #_closure #arguments... : #kind))
                if self.bare.contains(function) =>
            {
                expr!(((fun-ref #function) #arguments... : #kind))
            }
        }
    }

    fn survey(&mut self, cx: &Cx, expr: &ExprId) {
        match &cx[expr] {
            // The code of a closure that is only handed to that very code is never called through it.
            expr!(((fun-ref #function) (constant-closure #_ #own) #arguments... : #_))
                if own == function =>
            {
                arguments.iter().for_each(|argument| self.survey(cx, argument));
            }
            Expr::Var { name }
            | Expr::FunRef { function: name }
            | Expr::ConstantClosure { function: name, .. } => {
                self.used.insert(*name);
            }
            Expr::Set { name, value } => {
                self.used.insert(*name);
                self.survey(cx, value);
            }
        }
    }
}
