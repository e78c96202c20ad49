//! Turns `swap` into assignments.
//!
//! ```text
//! swap a with b   =>   begin var held.1; held.1 := a; a := b; b := held.1 end
//! ```

use rungs::ir::{Type, source};
use rungs::prelude::*;

use crate::swap::ir::swapping::{self, Stmt};

#[derive(Clone)]
pub struct LowerSwap;

/// Turns `swap` into three assignments.
#[pass("lower-swap", swapping => source)]
impl LowerSwap {
    fn stmt(&mut self, cx: &Cx, stmt: &swapping::StmtId) -> source::StmtId {
        match &cx[stmt] {
            Stmt::Swap { left, right } => {
                let held = cx.fresh("held");
                let copy =
                    |to: Name, from: Name| cx.assign(cx.variable(to), cx.load(cx.variable(from)));
                let steps = [copy(held, *left), copy(*left, *right), copy(*right, held)];
                cx.nested(cx.block([cx.var(held, Type::Integer)], cx.seq(steps)))
            }
        }
    }
}
