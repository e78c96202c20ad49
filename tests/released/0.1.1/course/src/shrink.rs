//! Says with `if` and numbers all that they can say.

use rungs::prelude::*;

use crate::syntax::source;

language! {
    /// Programs without truth values.
    pub mod shrunk extends source { Expr { - True; - False; - Not; - And; } }
}

#[derive(Clone)]
pub struct Shrink;

// ANCHOR: pass
/// Turns truth values into numbers, and `and` and `not` into `if`.
#[pass("shrink", source => shrunk)]
impl Shrink {
    fn expr(&mut self, cx: &Cx, expr: &source::ExprId) -> shrunk::ExprId {
        match &cx[expr] {
            expr!(#t) => expr!(1),
            expr!(#f) => expr!(0),
            expr!((if (not #test) #then #otherwise)) => expr!((if #test #otherwise #then)),
            expr!((not #operand)) => expr!((if #operand 0 1)),
            expr!((and #left #right)) => expr!((if #left #right 0)),
        }
    }
}
// ANCHOR_END: pass
