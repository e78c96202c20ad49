//! One block *dominates* another if every path from the entry to the other leads through it.

use rungs_framework::flow;

use super::Cfg;

/// The tree in which each block that can be reached hangs below its nearest dominator.
pub struct Dominators {
    /// Those blocks, as a search from the entry finishes them: each before its dominators.
    pub postorder: Vec<usize>,
    tree: flow::Dominators,
}

impl Dominators {
    /// The tree of a graph.
    pub fn of(cfg: &Cfg) -> Self {
        let tree = flow::Dominators::of(&cfg.graph);
        Self { postorder: tree.postorder().to_vec(), tree }
    }

    /// Whether any path from the entry leads to `block`.
    pub fn reaches(&self, block: usize) -> bool {
        self.tree.reaches(block)
    }

    /// Whether `one` dominates `other`. A block that can be reached dominates itself.
    pub fn dominates(&self, one: usize, other: usize) -> bool {
        self.tree.dominates(one, other)
    }

    /// `block`, and then each of its dominators up to the entry.
    pub fn above(&self, block: usize) -> impl Iterator<Item = usize> {
        self.tree.above(block)
    }

    /// The nearest dominator of all those of `blocks` that can be reached.
    pub fn shared(&self, blocks: impl IntoIterator<Item = usize>) -> Option<usize> {
        self.tree.shared(blocks)
    }
}
