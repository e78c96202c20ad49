//! Turns the clearing of an array into a loop.
//!
//! ```text
//! clear a[1:4] size 10   =>   a[1:4] := 9
//!                             loop
//!                               exit when a[1:4] = 0
//!                               a[1:4 + a[1:4]] := 0
//!                               a[1:4] := a[1:4] - 1
//!                             end
//! ```
//!
//! The first element serves as the counter, and ends as 0 too, so the frame does not grow.

use rungs_framework::{Cx, Op, language, pass};

use crate::ir::framed;

language! {
    /// Programs that clear their arrays word by word.
    pub mod cleared extends framed { Stmt { - Clear } }
}

/// The pass `lower-clear`.
#[derive(Clone)]
pub struct LowerClear;

/// Turns the clearing of an array into a loop.
#[pass("lower-clear", framed => cleared)]
impl LowerClear {
    fn stmt(&mut self, cx: &Cx, stmt: &framed::StmtId) -> cleared::StmtId {
        match &cx[stmt] {
            &framed::Stmt::Clear { name, level, offset, size } => {
                let counter = || cx.variable(name, level, offset);
                let round = cx.seq([
                    cx.exit_when(cx.binary(cx.load(counter()), Op::Eq, cx.number(0))),
                    cx.assign(cx.element(name, level, offset, cx.load(counter())), cx.number(0)),
                    cx.assign(counter(), cx.binary(cx.load(counter()), Op::Sub, cx.number(1))),
                ]);
                cx.seq([cx.assign(counter(), cx.number(size - 1)), cx.forever(round)])
            }
        }
    }
}
