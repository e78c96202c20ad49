//! One block *dominates* another if every path from the entry to the other leads through it.
//!
//! This is the method of Cooper, Harvey and Kennedy: a block's nearest dominator is the nearest
//! that all its predecessors share.

use std::collections::BTreeSet;
use std::iter::successors;
use std::ops::Range;

use petgraph::visit::{DfsPostOrder, Walker};

use super::Cfg;

/// The tree in which each block that can be reached hangs below its nearest dominator.
pub struct Dominators {
    /// Those blocks, as a search from the entry finishes them: each before its dominators.
    pub postorder: Vec<usize>,
    /// For each block, its position in that order.
    finished: Vec<Option<usize>>,
    parents: Vec<Option<usize>>,
    /// For each block, a stretch of numbers that holds the stretches of the blocks below it.
    stretches: Vec<Range<usize>>,
}

impl Dominators {
    /// The tree of a graph.
    pub fn of(cfg: &Cfg) -> Self {
        let count = cfg.graph.node_count();
        let entry = (count > 0).then(|| DfsPostOrder::new(&cfg.graph, 0.into()).iter(&cfg.graph));
        let postorder: Vec<usize> = entry.into_iter().flatten().map(|it| it.index()).collect();
        let mut finished = vec![None; count];
        postorder.iter().enumerate().for_each(|(time, &block)| finished[block] = Some(time));

        let (parents, stretches) = (vec![None; count], vec![0..0; count]);
        let mut tree = Self { postorder, finished, parents, stretches };
        while tree.improve(cfg) {}
        tree.number();
        tree
    }

    /// Whether any path from the entry leads to `block`.
    pub fn reaches(&self, block: usize) -> bool {
        self.finished[block].is_some()
    }

    /// Whether `one` dominates `other`. A block that can be reached dominates itself.
    pub fn dominates(&self, one: usize, other: usize) -> bool {
        self.reaches(other) && self.stretches[one].contains(&self.stretches[other].start)
    }

    /// `block`, and then each of its dominators up to the entry.
    pub fn above(&self, block: usize) -> impl Iterator<Item = usize> {
        successors(Some(block), |&block| self.parents[block])
    }

    /// The nearest dominator of all those of `blocks` that can be reached.
    pub fn shared(&self, blocks: impl IntoIterator<Item = usize>) -> Option<usize> {
        // The lowest always climbs, so no stretch of the tree is climbed twice.
        let mut climbing: BTreeSet<usize> =
            blocks.into_iter().filter_map(|block| self.finished[block]).collect();
        loop {
            let lowest = self.postorder[climbing.pop_first()?];
            if climbing.is_empty() {
                return Some(lowest);
            }
            climbing.extend(self.finished[self.parents[lowest]?]);
        }
    }

    /// Goes through the blocks once, and tells whether any has got another parent.
    fn improve(&mut self, cfg: &Cfg) -> bool {
        let mut has_changed = false;
        for time in (0..self.postorder.len()).rev().skip(1) {
            let block = self.postorder[time];
            let is_placed = |&block: &usize| block == 0 || self.parents[block].is_some();
            let parent = self.shared(cfg.predecessors(block).filter(is_placed));
            has_changed |= std::mem::replace(&mut self.parents[block], parent) != parent;
        }
        has_changed
    }

    fn number(&mut self) {
        let mut sizes = vec![1; self.parents.len()];
        for &block in &self.postorder {
            self.parents[block].inspect(|&parent| sizes[parent] += sizes[block]);
        }
        // Each block takes its stretch from the end of what its parent has left.
        let mut left = vec![0; sizes.len()];
        for &block in self.postorder.iter().rev() {
            let end = self.parents[block].map_or(sizes[block], |parent| left[parent]);
            self.parents[block].inspect(|&parent| left[parent] -= sizes[block]);
            (self.stretches[block], left[block]) = (end - sizes[block]..end, end);
        }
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
            (0..count).for_each(|_| _ = cfg.graph.add_node("block".into()));
            for _ in 0..count * 3 / 2 {
                cfg.graph.add_edge(random.usize(..count).into(), random.usize(..count).into(), ());
            }
            let (ours, theirs) = (Dominators::of(&cfg), simple_fast(&cfg.graph, 0.into()));
            for (one, other) in (0..count * count).map(|pair| (pair / count, pair % count)) {
                let mut above = theirs.dominators(other.into()).into_iter().flatten();
                assert_eq!(ours.dominates(one, other), above.any(|it| it.index() == one));
            }
        }
    }
}
