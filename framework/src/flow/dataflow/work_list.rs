//! The blocks that wait for the solver. Any order would give an answer, but these are quick.

use std::collections::BTreeSet;

use crate::flow::{Cfg, predecessors};

pub enum WorkList {
    /// Going forward, the first in the code is next. So one loop settles before the next is begun.
    Forward(BTreeSet<usize>),
    Backward(Sweeps),
}

/// Going backward, we sweep up the code and down again, as a lift does. A loop's top has a second
/// turn, just below the loop. So the facts of many nested loops travel together, and not one by one.
pub struct Sweeps {
    /// A place in the code, and the block that has a turn there.
    turns: BTreeSet<(usize, usize)>,
    last_turn: (usize, usize),
    goes_up: bool,
    /// For each block, the place after the last that jumps back to it, or else its own.
    second_places: Vec<usize>,
}

impl WorkList {
    pub fn forward() -> Self {
        Self::Forward(BTreeSet::new())
    }

    pub fn backward(cfg: &Cfg) -> Self {
        let place = |block| predecessors(cfg, block).map(|it| it + 1).fold(block, usize::max);
        let second_places = (0..cfg.node_count()).map(place).collect();
        let last_turn = (usize::MAX, 0);
        Self::Backward(Sweeps { turns: BTreeSet::new(), last_turn, goes_up: true, second_places })
    }

    pub fn add(&mut self, block: usize) {
        match self {
            Self::Forward(blocks) => _ = blocks.insert(block),
            Self::Backward(sweeps) => sweeps.turns.extend(sweeps.turns_of(block)),
        }
    }

    pub fn take(&mut self) -> Option<usize> {
        match self {
            Self::Forward(blocks) => blocks.pop_first(),
            Self::Backward(sweeps) => sweeps.take(),
        }
    }
}

impl Sweeps {
    fn take(&mut self) -> Option<usize> {
        let above = self.turns.range(..self.last_turn).next_back();
        let below = self.turns.range(self.last_turn..).next();
        self.goes_up = if self.goes_up { above.is_some() } else { below.is_none() };
        self.last_turn = *if self.goes_up { above } else { below }?;
        let (_, block) = self.last_turn;
        for turn in self.turns_of(block) {
            self.turns.remove(&turn);
        }
        Some(block)
    }

    fn turns_of(&self, block: usize) -> [(usize, usize); 2] {
        [(block, block), (self.second_places[block], block)]
    }
}
