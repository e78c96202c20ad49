//! Allocates no closure where nothing is captured: one that is built into the program will do.
//!
//! ```text
//! (closure 1 (fun-ref f))   =>   (constant-closure 1 f)
//! ```
//!
//! No program can tell, since `eq?` does not compare functions.

use rungs_framework::{Cx, pass};

use crate::lambda::closed::{self, ExprId};

/// The pass `constant-closures`.
#[derive(Clone, Default)]
pub struct ConstantClosures;

/// Makes a constant of each closure that captures nothing.
#[pass("constant-closures", closed => closed)]
impl ConstantClosures {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        match &cx[expr] {
            expr!((closure #arity (fun-ref #function))) => {
                expr!((constant-closure #arity #function))
            }
        }
    }
}
