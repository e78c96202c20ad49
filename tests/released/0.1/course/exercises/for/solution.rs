//! Says `for` with the statements that the source language has.
//!
//! ```text
//! for i := a to b do      begin
//!   body             =>     var first.1, last.1
//! end                       first.1 := a; last.1 := b; i := first.1
//!                           if i <= last.1 then
//!                             loop body; exit when i >= last.1; i := i + 1 end
//!                           end
//!                         end
//! ```
//!
//! The test comes before the step, so the counter never passes the largest integer.

use rungs::ir::{Type, source};
use rungs::prelude::*;

use super::language::counted;

/// The pass `lower-for`.
#[derive(Clone)]
pub struct LowerFor;

/// Turns `for` into a plain loop.
#[pass("lower-for", counted => source)]
impl LowerFor {
    fn stmt(&mut self, cx: &Cx, stmt: &counted::StmtId) -> source::StmtId {
        match &cx[stmt] {
            counted::Stmt::For { counter, first, last, body } => {
                let (counter, low, high) = (*counter, cx.fresh("first"), cx.fresh("last"));
                let get = |name: Name| cx.load(cx.variable(name));
                let set = |name: Name, value| cx.assign(cx.variable(name), value);
                let round = cx.seq([
                    self.stmt(cx, body),
                    cx.exit_when(cx.binary(get(counter), Op::Ge, get(high))),
                    set(counter, cx.binary(get(counter), Op::Add, cx.number(1))),
                ]);
                let whole = cx.seq([
                    set(low, self.expr(cx, first)),
                    set(high, self.expr(cx, last)),
                    set(counter, get(low)),
                    cx.if_(cx.binary(get(counter), Op::Le, get(high)), cx.forever(round), None),
                ]);
                cx.nested(cx.block([low, high].map(|name| cx.var(name, Type::Integer)), whole))
            }
        }
    }
}
