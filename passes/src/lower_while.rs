//! Turns `while` into the one loop form that later passes know.
//!
//! ```text
//! while c do body end   =>   loop exit unless c; body end
//! ```

use rungs_framework::{Cx, pass};

use crate::ir::{typed, unwhiled};

/// The pass `lower-while`.
#[derive(Clone)]
pub struct LowerWhile;

/// Turns `while` into a loop that starts with its exit.
#[pass("lower-while", typed => unwhiled)]
impl LowerWhile {
    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> unwhiled::StmtId {
        match &cx[stmt] {
            stmt!(while #test do #body end) => stmt!(loop exit unless #test #body end),
        }
    }
}
