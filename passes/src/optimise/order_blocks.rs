//! Puts the blocks in an order in which many jumps go to the very next one, and so cost nothing.
//!
//! Each block is followed by a successor that waits for no other block, and by one that stays in
//! the loop if there is a choice. A branch is then turned round, if need be, so that the next block
//! is the one for which its test holds.

use std::cmp::Reverse;

use super::Optimisation;
use crate::analysis::{Cfg, Loops};
use crate::quads::{Block, Jump, Routine};

/// The pass `order-blocks`.
pub fn order_blocks() -> Optimisation {
    Optimisation::new(
        "order-blocks",
        "Orders the blocks so that jumps fall through.",
        |routine, _| {
            let order = order(routine);
            let mut blocks: Vec<Option<Block>> = routine.blocks.drain(..).map(Some).collect();
            routine.blocks =
                order.into_iter().filter_map(|position| blocks[position].take()).collect();

            for position in 1..routine.blocks.len() {
                let next = routine.blocks[position].label;
                if let Jump::Branch(_, op, _, targets) = &mut routine.blocks[position - 1].end
                    && let Some(negated) = op.negated().filter(|_| targets[1] == next)
                {
                    *op = negated;
                    targets.reverse();
                }
            }
        },
    )
}

fn order(routine: &Routine) -> Vec<usize> {
    let (cfg, count) = (Cfg::of(routine), routine.blocks.len());
    let depth = Loops::inner(&cfg).depth;
    let mut waits_for: Vec<usize> =
        (0..count).map(|block| cfg.predecessors(block).filter(|&it| it < block).count()).collect();
    let (mut order, mut placed) = (Vec::new(), vec![false; count]);
    for first in 0..count {
        let mut next = Some(first).filter(|&block| !placed[block]);
        while let Some(block) = next {
            placed[block] = true;
            order.push(block);
            cfg.successors(block).filter(|&it| it > block).for_each(|it| waits_for[it] -= 1);
            let ready = cfg.successors(block).filter(|&it| !placed[it] && waits_for[it] == 0);
            next = ready.min_by_key(|&it| (Reverse(depth[it]), it));
        }
    }
    order
}
