//! One block *dominates* another if every path from the entry to the other leads through it.
//!
//! A block's dominators lie one above another, so they form a tree, in which each block's *parent*
//! is its nearest. This is the method of Cooper, Harvey and Kennedy: a block's parent is the
//! nearest dominator that all its predecessors share. In a loop some predecessors have no parent
//! yet. So we leave those out, and go round until nothing changes.
//!
//! petgraph has the same method, and the test holds this one against it. ARCHITECTURE.md says why
//! it is not used.

mod stretches;

use std::collections::BTreeSet;
use std::iter::successors;

use petgraph::visit::{DfsPostOrder, Walker};

use self::stretches::Stretches;
use super::Cfg;
use super::cfg::predecessors;

const ENTRY: usize = 0;

/// The tree in which each block that can be reached hangs below its nearest dominator.
pub struct Dominators {
    postorder: Vec<usize>,
    /// For each block that can be reached, its position in that order.
    heights: Vec<Option<usize>>,
    parents: Vec<Option<usize>>,
    stretches: Stretches,
}

impl Dominators {
    /// The tree of a graph.
    pub fn of(cfg: &Cfg) -> Self {
        let mut tree = Self::without_parents(cfg);
        while tree.improve(cfg) {}
        tree.stretches = Stretches::of(&tree.parents, &tree.postorder);
        tree
    }

    /// Goes through the blocks once, from the entry on, and tells whether any has a new parent.
    fn improve(&mut self, cfg: &Cfg) -> bool {
        let mut has_changed = false;
        for &block in self.postorder.iter().rev().filter(|&&block| block != ENTRY) {
            let is_in_tree = |&block: &usize| block == ENTRY || self.parents[block].is_some();
            let parent = self.shared(predecessors(cfg, block).filter(is_in_tree));
            has_changed |= parent != self.parents[block];
            self.parents[block] = parent;
        }
        has_changed
    }

    /// The nearest dominator of all those of `blocks` that can be reached.
    #[doc(hidden)]
    pub fn shared(&self, blocks: impl IntoIterator<Item = usize>) -> Option<usize> {
        // Put a finger on each. The lowest moves up to its parent, until all are on one block.
        let mut fingers: BTreeSet<usize> =
            blocks.into_iter().filter_map(|block| self.heights[block]).collect();
        loop {
            let lowest = self.postorder[fingers.pop_first()?];
            if fingers.is_empty() {
                return Some(lowest);
            }
            fingers.extend(self.heights[self.parents[lowest]?]);
        }
    }

    /// `block`, and then each of its dominators up to the entry.
    #[doc(hidden)]
    pub fn above(&self, block: usize) -> impl Iterator<Item = usize> {
        successors(Some(block), |&block| self.parents[block])
    }

    /// Whether `one` dominates `other`. A block that can be reached dominates itself.
    pub fn dominates(&self, one: usize, other: usize) -> bool {
        self.reaches(other) && self.stretches.is_above(one, other)
    }

    /// Whether any path from the entry leads to `block`.
    #[doc(hidden)]
    pub fn reaches(&self, block: usize) -> bool {
        self.heights[block].is_some()
    }

    /// Those blocks, as a search from the entry finishes them: each before its dominators.
    #[doc(hidden)]
    pub fn postorder(&self) -> &[usize] {
        &self.postorder
    }

    fn without_parents(cfg: &Cfg) -> Self {
        let count = cfg.node_count();
        let mut postorder = Vec::new();
        if count > 0 {
            postorder.extend(DfsPostOrder::new(cfg, ENTRY.into()).iter(cfg).map(|it| it.index()));
        }
        let mut heights = vec![None; count];
        for (height, &block) in postorder.iter().enumerate() {
            heights[block] = Some(height);
        }
        Self { postorder, heights, parents: vec![None; count], stretches: Stretches::default() }
    }
}

#[cfg(test)]
mod tests {
    use petgraph::algo::dominators::simple_fast;

    use super::*;

    #[test]
    fn random_graphs_agree_with_petgraph() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (1..12).cycle().take(500) {
            let mut cfg = Cfg::default();
            (0..count).for_each(|_| _ = cfg.add_node("block".into()));
            for _ in 0..count * 3 / 2 {
                cfg.add_edge(random.usize(..count).into(), random.usize(..count).into(), ());
            }
            let (ours, theirs) = (Dominators::of(&cfg), simple_fast(&cfg, 0.into()));
            for (one, other) in (0..count * count).map(|pair| (pair / count, pair % count)) {
                let mut above = theirs.dominators(other.into()).into_iter().flatten();
                assert_eq!(ours.dominates(one, other), above.any(|it| it.index() == one));
            }
        }
    }
}
