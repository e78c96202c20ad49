//! The one dataflow solver.
//!
//! It keeps a work list of blocks. It takes one, carries its fact across it, and joins the result
//! into each neighbour. A neighbour whose fact has changed goes back on the list.

mod work_list;

use self::work_list::WorkList;
use super::Cfg;
use super::cfg::{predecessors, successors};

/// Which way facts flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the entry on: what has happened.
    Forward,
    /// From the exits back: what is yet to happen.
    Backward,
}

/// A question about each point of one routine, answered by how each block changes the answer.
///
/// The solver knows a block only by its position. So an analysis holds the routine that it is
/// about, in whatever form suits it.
pub trait Analysis {
    /// What is known at one point. The default is what is known where the flow starts.
    type Fact: Clone + Default + PartialEq;

    /// Which way the facts flow.
    const DIRECTION: Direction;

    /// Adds what another path brings to a point where paths meet.
    fn join(&self, fact: &mut Self::Fact, other: &Self::Fact);

    /// Carries a fact across a whole block.
    fn block(&self, block: usize, fact: &mut Self::Fact);

    /// Carries a fact from one block to the next in the flow, or says that it never gets there.
    /// `known` is what has got there so far.
    fn edge(
        &self,
        _from: usize,
        _to: usize,
        fact: Self::Fact,
        _known: Option<&Self::Fact>,
    ) -> Option<Self::Fact> {
        Some(fact)
    }
}

/// The fact that flows into each block: at its top going forward, and at its bottom going
/// backward. A block that is never reached has none.
// ANCHOR: solve
pub fn solve<A: Analysis>(analysis: &A, cfg: &Cfg) -> Vec<Option<A::Fact>> {
    let mut facts = vec![None; cfg.node_count()];
    let (starts, mut waiting) = match A::DIRECTION {
        Direction::Forward => (0..cfg.node_count().min(1), WorkList::forward()),
        // An endless loop leads to no exit, so going backward every block is a start.
        Direction::Backward => (0..cfg.node_count(), WorkList::backward(cfg)),
    };
    for block in starts {
        facts[block] = Some(A::Fact::default());
        waiting.add(block);
    }

    while let Some(from) = waiting.take() {
        let mut out = facts[from].clone().expect("a waiting block has a fact");
        analysis.block(from, &mut out);
        for to in A::DIRECTION.onward(cfg, from) {
            let known = facts[to].as_ref();
            let Some(mut new) = analysis.edge(from, to, out.clone(), known) else { continue };
            if let Some(known) = known {
                analysis.join(&mut new, known);
            }
            if known != Some(&new) {
                facts[to] = Some(new);
                waiting.add(to);
            }
        }
    }
    facts
}
// ANCHOR_END: solve

impl Direction {
    fn onward(self, cfg: &Cfg, block: usize) -> Vec<usize> {
        match self {
            Self::Forward => successors(cfg, block).collect(),
            Self::Backward => predecessors(cfg, block).collect(),
        }
    }
}
