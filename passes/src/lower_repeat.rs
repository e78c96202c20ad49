//! Turns `repeat` into the one loop form that later passes know.
//!
//! ```text
//! repeat body until c   =>   loop body; exit when c end
//! ```

use rungs_framework::{Cx, pass};

use crate::ir::{looped, unwhiled};

/// The pass `lower-repeat`.
#[derive(Clone)]
pub struct LowerRepeat;

/// Turns `repeat` into a loop that ends with its exit.
#[pass("lower-repeat", unwhiled => looped)]
impl LowerRepeat {
    fn stmt(&mut self, cx: &Cx, stmt: &unwhiled::StmtId) -> looped::StmtId {
        match &cx[stmt] {
            unwhiled::Stmt::Repeat { body, until } => {
                let body = self.stmt(cx, body);
                let leave = cx.visit(until, || cx.exit_when(self.expr(cx, until)));
                cx.forever(cx.seq([body, leave]))
            }
        }
    }
}
