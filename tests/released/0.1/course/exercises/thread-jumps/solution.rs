//! Sends each jump straight to where it ends up, and drops the blocks that nothing reaches.
//!
//! ```text
//! a: write x; goto b   =>   a: write x; goto c
//! b: goto c
//! ```

use std::collections::{HashMap, HashSet};

use rungs::ir::flat::{self, Expr, Jump};
use rungs::prelude::*;

/// The pass `thread-jumps`.
#[derive(Clone, Default)]
pub struct ThreadJumps {
    /// Where each block that only jumps goes to.
    onward: HashMap<Name, Name>,
}

/// Skips the blocks that only jump, and drops those that nothing reaches.
#[pass("thread-jumps", flat => flat)]
impl ThreadJumps {
    fn routine(&mut self, cx: &Cx, routine: &flat::RoutineId) -> flat::RoutineId {
        let flat::Routine { kind, name, parent, frame, blocks } = &cx[routine];
        let empty = blocks.iter().map(|block| &cx[block]).filter(|block| block.stmts.is_empty());
        self.onward =
            empty.filter_map(|it| Some((it.label, Self::only_target(cx, &it.end)?))).collect();

        let threaded: Vec<_> = blocks.iter().map(|block| self.block(cx, block)).collect();
        let reached = Self::reached(cx, &threaded);
        let kept = threaded.into_iter().filter(|&block| reached.contains(&cx.built(block).label));
        cx.routine(*kind, name, *parent, self.frame(cx, frame), kept)
    }

    fn jump(&mut self, cx: &Cx, jump: &flat::JumpId) -> flat::JumpId {
        if let Some(target) = Self::only_target(cx, jump) {
            return cx.goto(self.destination(target));
        }
        match &cx[jump] {
            Jump::Branch { test, then, otherwise } => cx.branch(
                self.expr(cx, test),
                self.destination(*then),
                self.destination(*otherwise),
            ),
        }
    }

    /// Where a jump goes, if it has nothing to compute.
    fn only_target(cx: &Cx, jump: &flat::JumpId) -> Option<Name> {
        match &cx[jump] {
            Jump::Goto { target } => Some(*target),
            Jump::Branch { test, then, otherwise } if let Expr::Number { value } = &cx[test] => {
                Some(if value.is_zero() { *otherwise } else { *then })
            }
            _ => None,
        }
    }

    /// Each block is taken out of the table as it is passed, so a circle is followed only once.
    /// It is put back with the answer, so a long row is too.
    fn destination(&mut self, mut label: Name) -> Name {
        let mut passed = Vec::new();
        while let Some(next) = self.onward.remove(&label) {
            passed.push(std::mem::replace(&mut label, next));
        }
        self.onward.extend(passed.into_iter().filter(|&it| it != label).map(|it| (it, label)));
        label
    }

    /// The labels of the blocks that the first one leads to.
    fn reached(cx: &Cx, blocks: &[flat::BlockId]) -> HashSet<Name> {
        let blocks: Vec<flat::Block> = blocks.iter().map(|&block| cx.built(block)).collect();
        let ends: HashMap<_, _> = blocks.iter().map(|block| (block.label, block.end)).collect();
        let mut reached = HashSet::new();
        let mut waiting = Vec::from_iter(blocks.first().map(|first| first.label));
        while let Some(label) = waiting.pop() {
            if reached.insert(label) {
                match cx.built(ends[&label]) {
                    Jump::Goto { target } => waiting.push(target),
                    Jump::Branch { then, otherwise, .. } => waiting.extend([then, otherwise]),
                    Jump::Return | Jump::Result { .. } | Jump::Fail { .. } => {}
                }
            }
        }
        reached
    }
}
