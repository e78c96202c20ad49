//! Natural loops.

use std::collections::BTreeSet;

use super::cfg::predecessors;
use super::{Cfg, Dominators};

/// The loops of one routine.
#[non_exhaustive]
pub struct Loops {
    /// Each before the loops that it lies in.
    pub all: Vec<Loop>,
    /// For each block, how many loops it lies in.
    pub depth: Vec<u32>,
}

/// A header, and the blocks that lead back to it without leaving its dominion.
pub struct Loop {
    /// The one block by which the loop is entered.
    pub header: usize,
    /// The blocks that jump back to it.
    pub latches: Vec<usize>,
    /// All its blocks.
    pub body: BTreeSet<usize>,
    /// Those that every full round goes through.
    pub spine: BTreeSet<usize>,
}

impl Loops {
    /// Finds each edge whose target dominates its source, and the loop that it closes.
    pub fn of(cfg: &Cfg) -> Self {
        let mut loops = Self { all: Vec::new(), depth: vec![0; cfg.node_count()] };
        let dominators = Dominators::of(cfg);
        // A block comes before its dominators, so inner loops come first.
        for &header in dominators.postorder() {
            let latches: Vec<usize> =
                predecessors(cfg, header).filter(|&it| dominators.dominates(header, it)).collect();
            let Some(last) = dominators.shared(latches.iter().copied()) else { continue };
            let spine = dominators.above(last).take_while(|&it| it != header).chain([header]);
            let spine = spine.collect();

            let (mut body, mut waiting) = (BTreeSet::from([header]), latches.clone());
            while let Some(block) = waiting.pop() {
                if dominators.reaches(block) && body.insert(block) {
                    waiting.extend(predecessors(cfg, block));
                }
            }
            body.iter().for_each(|&block| loops.depth[block] += 1);
            loops.all.push(Loop { header, latches, body, spine });
        }
        loops
    }

    /// A guess at how often a block runs that lies in so many loops, for each run of its routine.
    pub fn weight(depth: u32) -> u64 {
        8_u64.pow(depth.min(10))
    }
}
