//! Turns `and` and `or` into `if`, and the final expression into the function `main`.
//!
//! ```text
//! (and a b)   =>   (if a b #f)
//! (or a b)    =>   (if a #t b)
//! ```

use rungs_framework::{Cx, pass};

use super::{kinded, shrunk};

/// The pass `shrink`.
#[derive(Clone, Default)]
pub struct Shrink;

/// Turns `and` and `or` into `if`, and the final expression into `main`.
#[pass("shrink", kinded => shrunk)]
impl Shrink {
    fn program(&mut self, cx: &Cx, program: &kinded::ProgramId) -> shrunk::ProgramId {
        let kinded::Program { functions, body } = &cx[program];
        let mut functions: Vec<_> = functions.iter().map(|each| self.function(cx, each)).collect();
        let main = cx.fresh("main");
        functions.push(cx.visit(body, || cx.function(main, [], self.expr(cx, body))));
        cx.program(functions, main)
    }

    fn expr(&mut self, cx: &Cx, expr: &kinded::ExprId) -> shrunk::ExprId {
        match &cx[expr] {
            expr!((and #left #right)) => expr!((if #left #right #f)),
            expr!((or #left #right)) => expr!((if #left #t #right)),
        }
    }
}
