//! Turns a routine's call of itself into a loop, where that call is the last thing that it does.

use rungs::ir::numeric;
use rungs::prelude::*;

/// The pass `tail-calls`. Its fields start afresh for each program.
#[derive(Clone, Default)]
pub struct TailCalls {}

/// Turns tail recursion into a loop.
#[pass("tail-calls", numeric => numeric)]
impl TailCalls {
    fn decl(&mut self, cx: &Cx, decl: &numeric::DeclId) -> numeric::DeclId {
        // TODO: Add an arm for a `Decl::Routine` that ends by calling itself.
        match &cx[decl] {}
    }
}
