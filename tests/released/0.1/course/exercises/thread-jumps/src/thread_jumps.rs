//! Sends each jump straight to where it ends up, and drops the blocks that nothing reaches.
//!
//! ```text
//! a: write x; goto b   =>   a: write x; goto c
//! b: goto c
//! ```

use rungs::ir::flat;
use rungs::prelude::*;

/// The pass `thread-jumps`. Its fields start afresh for each program.
#[derive(Clone, Default)]
pub struct ThreadJumps {}

/// Skips the blocks that only jump, and drops those that nothing reaches.
#[pass("thread-jumps", flat => flat)]
impl ThreadJumps {
    fn routine(&mut self, cx: &Cx, routine: &flat::RoutineId) -> flat::RoutineId {
        let flat::Routine { kind, name, parent, frame, blocks } = &cx[routine];
        // TODO: Note where the empty blocks lead, and keep only the blocks that are still reached.
        let blocks: Vec<_> = blocks.iter().map(|block| self.block(cx, block)).collect();
        cx.routine(*kind, name, *parent, self.frame(cx, frame), blocks)
    }

    fn jump(&mut self, cx: &Cx, jump: &flat::JumpId) -> flat::JumpId {
        // TODO: Add arms for `Jump::Goto` and `Jump::Branch`.
        match &cx[jump] {}
    }
}
