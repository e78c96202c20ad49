//! Says `rem` with the operators that the source language has.
//!
//! ```text
//!                      routine remainder.1(a, b) begin result a - a / b * b end
//! x rem f()   =>       call remainder.1(x, f())
//! ```
//!
//! A call evaluates each operand once. Each use gets a function of its own, which has the
//! operator's position, so that a division by 0 is reported at the right line.

use rungs::ir::Type::Integer;
use rungs::ir::source;
use rungs::prelude::*;

use super::language::modular;

/// The pass `lower-remainder`.
#[derive(Clone, Default)]
pub struct LowerRemainder {
    functions: Vec<source::DeclId>,
}

/// Turns `rem` into a division, a product and a difference.
#[pass("lower-remainder", modular => source)]
impl LowerRemainder {
    fn program(&mut self, cx: &Cx, program: &modular::ProgramId) -> source::ProgramId {
        let source::Block { decls, body } = cx.built(self.block(cx, &cx[program].body));
        cx.program([], cx.block(self.functions.drain(..).chain(decls), body))
    }

    fn expr(&mut self, cx: &Cx, expr: &modular::ExprId) -> source::ExprId {
        match &cx[expr] {
            modular::Expr::Remainder { left, right } => {
                let name = cx.fresh("remainder");
                self.functions.push(Self::function(cx, name));
                cx.apply(name, [self.expr(cx, left), self.expr(cx, right)])
            }
        }
    }

    fn function(cx: &Cx, name: Name) -> source::DeclId {
        let get = |name: &str| cx.load(cx.variable(name));
        let whole = cx.binary(cx.binary(get("a"), Op::Div, get("b")), Op::Mul, get("b"));
        let head = cx.head(name, ["a", "b"].map(|name| cx.param(name, Integer)), Some(Integer));
        cx.routine(head, cx.block([], cx.result(cx.binary(get("a"), Op::Sub, whole))))
    }
}
