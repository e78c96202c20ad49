//! Where a function has more than six arguments, packs the sixth and all later ones in a tuple.
//!
//! ```text
//! (f a b c d e x y)                =>   (f a b c d e (vector x y))
//! (define (f a b c d e x y) …)     =>   (define (f a b c d e rest.1)
//!                                         (let ([x (vector-ref rest.1 0)])
//!                                           (let ([y (vector-ref rest.1 1)]) …)))
//! ```
//!
//! Then every argument goes in a register. None is on the stack, so a tail call can drop its frame.

use rungs_framework::{Cx, pass};

use super::closed::{self, Expr, Function};
use super::{Kind, REGISTER_ARGUMENTS, limited};

/// The pass `limit-functions`.
#[derive(Clone, Default)]
pub struct LimitFunctions;

/// Packs the arguments that find no register in a tuple.
#[pass("limit-functions", closed => limited)]
impl LimitFunctions {
    fn function(&mut self, cx: &Cx, function: &closed::FunctionId) -> limited::FunctionId {
        match &cx[function] {
            Function { name, parameters, body } if parameters.len() > REGISTER_ARGUMENTS => {
                let ((kept, packed), rest) =
                    (parameters.split_at(REGISTER_ARGUMENTS - 1), cx.fresh("rest"));
                let body = packed.iter().enumerate().rfold(
                    self.expr(cx, body),
                    |body, (index, &(x, kind))| {
                        cx.let_(x, kind, cx.get(cx.var(rest), index as u32, kind), body)
                    },
                );
                cx.function(name, [kept, &[(rest, Kind::Pointer)]].concat(), body)
            }
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &closed::ExprId) -> limited::ExprId {
        match &cx[expr] {
            Expr::Apply { function, arguments, kind } if arguments.len() > REGISTER_ARGUMENTS => {
                let function = self.expr(cx, function);
                let mut kept: Vec<_> = arguments.iter().map(|each| self.expr(cx, each)).collect();
                let packed = kept.split_off(REGISTER_ARGUMENTS - 1);
                expr!((#function:Expr #kept... (vector #packed...) : #kind))
            }
        }
    }
}
