//! Removes the blocks to which no path leads.

use std::collections::{HashMap, HashSet};

use rungs::ir::flat::{self, Jump};
use rungs::prelude::*;

#[derive(Clone)]
pub struct Prune;

/// Removes the blocks that cannot be reached.
#[pass("prune", flat => flat)]
impl Prune {
    fn routine(&mut self, cx: &Cx, routine: &flat::RoutineId) -> flat::RoutineId {
        let flat::Routine { kind, name, parent, frame, blocks } = &cx[routine];
        let reached = reachable(cx.input(), blocks);
        let kept = blocks.iter().filter(|block| reached.contains(&cx[*block].label));
        let kept: Vec<_> = kept.map(|block| self.block(cx, block)).collect();
        cx.routine(*kind, name, *parent, self.frame(cx, frame), kept)
    }
}

/// The labels that can be reached from the first block.
fn reachable(tree: &flat::Tree, blocks: &[flat::BlockId]) -> HashSet<Name> {
    let ends: HashMap<_, _> = blocks.iter().map(|it| (tree[it].label, &tree[it].end)).collect();
    let mut reached = HashSet::new();
    let mut waiting = vec![tree[&blocks[0]].label];
    while let Some(label) = waiting.pop() {
        if reached.insert(label) {
            match tree[ends[&label]] {
                Jump::Goto { target } => waiting.push(target),
                Jump::Branch { then, otherwise, .. } => waiting.extend([then, otherwise]),
                Jump::Return | Jump::Result { .. } | Jump::Fail { .. } => {}
            }
        }
    }
    reached
}
