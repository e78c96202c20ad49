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

use rungs_framework::{Cx, pass};

use crate::ir::{cleared, framed};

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
                let count = || cx.load(counter());
                let element = cx.element(name, level, offset, count());
                stmt!(
                    #(counter()) := #(size - 1):Int
                    loop
                        exit when #(count()) = 0
                        #element := 0
                        #(counter()) := #(count()) - 1
                    end
                )
            }
        }
    }
}
