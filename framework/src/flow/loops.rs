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
    /// How many loops within one another [`Loops::inner`] finds.
    #[doc(hidden)]
    pub const TALLEST_NEST: u32 = 10;

    /// Finds each edge whose target dominates its source, and the loop that it closes.
    pub fn of(cfg: &Cfg) -> Self {
        Self::up_to(cfg, u32::MAX)
    }

    /// The same, but of a very tall nest only the innermost loops, where nearly all the time is
    /// spent. A block is in the body of each loop round it, so all of them take quadratic time.
    pub fn inner(cfg: &Cfg) -> Self {
        Self::up_to(cfg, Self::TALLEST_NEST)
    }

    /// A guess at how often a block runs that lies in so many loops, for each run of its routine.
    #[doc(hidden)]
    pub fn weight(depth: u32) -> u64 {
        8_u64.pow(depth.min(Self::TALLEST_NEST))
    }

    fn up_to(cfg: &Cfg, tallest: u32) -> Self {
        let mut loops = Self { all: Vec::new(), depth: vec![0; cfg.node_count()] };
        let mut is_in_tall_loop = vec![false; cfg.node_count()];
        let dominators = Dominators::of(cfg);
        // A block comes before its dominators, so inner loops come first.
        for &header in dominators.postorder() {
            let latches: Vec<usize> =
                predecessors(cfg, header).filter(|&it| dominators.dominates(header, it)).collect();
            let Some(last) = dominators.shared(latches.iter().copied()) else { continue };

            let is_full = |block: usize| is_in_tall_loop[block] || loops.depth[block] == tallest;
            let body = body(cfg, &dominators, header, &latches, is_full);
            if body.iter().any(|&block| is_full(block)) {
                body.iter().for_each(|&block| is_in_tall_loop[block] = true);
                continue;
            }
            body.iter().for_each(|&block| loops.depth[block] += 1);
            let spine = dominators.above(last).take_while(|&it| it != header).chain([header]);
            loops.all.push(Loop { header, latches, body, spine: spine.collect() });
        }
        loops
    }
}

/// Goes back from the latches as far as the header, but not beyond a block that `is_full`.
fn body(
    cfg: &Cfg,
    dominators: &Dominators,
    header: usize,
    latches: &[usize],
    is_full: impl Fn(usize) -> bool,
) -> BTreeSet<usize> {
    let (mut body, mut waiting) = (BTreeSet::from([header]), latches.to_vec());
    while let Some(block) = waiting.pop() {
        if dominators.reaches(block) && body.insert(block) && !is_full(block) {
            waiting.extend(predecessors(cfg, block));
        }
    }
    body
}
