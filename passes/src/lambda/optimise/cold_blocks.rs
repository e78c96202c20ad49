//! Moves each block that collects to the end of its function.
//!
//! There is nearly always room, and that path then runs straight on with no jump.

use rungs_framework::{Cx, pass};

use crate::lambda::c::{self, Function, FunctionId, Stmt};

/// The pass `cold-blocks`.
#[derive(Clone, Default)]
pub struct ColdBlocks;

/// Moves the calls of the collector out of the way.
#[pass("cold-blocks", c => c)]
impl ColdBlocks {
    fn function(&mut self, cx: &Cx, function: &FunctionId) -> FunctionId {
        let Function { name, parameters, locals, blocks } = &cx[function];
        let mut order = blocks.clone();
        if let [_start, rest @ ..] = &mut order[..] {
            rest.sort_by_key(|block| {
                cx[block].stmts.iter().any(|it| matches!(cx[it], Stmt::Collect { .. }))
            });
        }
        cx.function(
            name,
            parameters.clone(),
            locals.clone(),
            order.iter().map(|block| self.block(cx, block)),
        )
    }
}
