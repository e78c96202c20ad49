//! Lifts each `lambda` out to the top, and leaves a tuple in its place: its code, and its free
//! variables. A call hands that tuple, the *closure*, to the code as a first argument.
//!
//! ```text
//! (lambda (x) (copies n) (+ x n))   =>   (vector lambda.1 n)
//!                                        (define (lambda.1 self.1 x) (+ x (vector-ref self.1 1)))
//! (f 5)                             =>   (let ([closure.1 f]) ((vector-ref closure.1 0) closure.1 5))
//! ```

use rungs::Scope;
use rungs::meaning::{Definition, Signature};
use rungs::prelude::*;

use crate::convert_assignments::boxed;

language! {
    /// Programs whose functions all stand at the top, and so have no free variables.
    pub mod closed extends boxed {
        Program { functions: Vec<Function>, body: Expr } = functions / body
            => |m| m.unique_scope(functions, m.write(Writing::Line, body));

        Function -> Definition { name: Name, parameters: Vec<Name>, body: Expr }
            = "(" "define" "(" name parameters % " " ")" | body ")"
            => |m| m.define_routine(Signature { name, parameters, returns: true }, m.tail(body));

        Expr { - Lambda }
    }
}

#[derive(Clone, Default)]
pub struct ConvertClosures {
    functions: Vec<closed::FunctionId>,
}

// ANCHOR: pass
/// For each free variable, the closure that holds it and its field there.
type Fields = Scope<(Name, u32)>;

/// Turns each `lambda` into a function at the top, and a tuple.
#[pass("convert-closures", boxed => closed)]
impl ConvertClosures {
    fn program(&mut self, cx: &Cx, program: &boxed::ProgramId) -> closed::ProgramId {
        let body = self.expr(cx, &cx[program].body, &Fields::default());
        cx.program(self.functions.drain(..), body)
    }

    fn expr(&mut self, cx: &Cx, expr: &boxed::ExprId, fields: &Fields) -> closed::ExprId {
        let variable = |x: &Name| match fields.get(x) {
            Some((closure, index)) => expr!((vector-ref #closure:Name #(*index))),
            None => expr!(#x:Name),
        };
        match &cx[expr] {
            expr!(#x:Name) => variable(x),
            expr!((lambda (#parameters...) (copies #free...) #body)) => {
                let (code, this) = (cx.fresh("lambda"), cx.fresh("self"));
                let inner = Fields::default().with_all(free.iter().zip((1..).map(|at| (this, at))));
                let body = self.expr(cx, body, &inner);
                self.functions.push(function!((define (#code #this #parameters...) #body)));
                expr!((vector #code:Name #(free.iter().map(variable))...))
            }
            expr!((#function #arguments...)) => {
                let c = cx.fresh("closure");
                expr!((let ([#c #function]) ((vector-ref #c:Name 0) #c:Name #arguments...)))
            }
        }
    }
}
// ANCHOR_END: pass
