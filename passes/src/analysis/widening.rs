//! Makes sure that a forward analysis comes to an end, even if its facts can grow without one.
//!
//! In `loop i := i + 1 end` the range of `i` is 0 to 0, then 0 to 1, then 0 to 2, for as long as we
//! go round. So at a jump back, a fact that has moved *widens*: it leaps to 0 to the largest word.
//! The loop's own test then narrows it again, to 0 to 9 if it says `i < 10`.
//!
//! Even so, each round of a loop takes the solver through all the loops within it. In a nest of
//! hundreds that would take too long, so at the top of its outer loops the analysis *forgets*.

use std::cell::Cell;

use rungs_framework::flow::Loops;

use super::Cfg;

/// A test's bound may itself creep on. So after this many rounds, what it gives is widened too.
const PATIENT_ROUNDS: u32 = 8;

/// Knows the jumps that go back in one routine.
pub struct Widening {
    /// For each block, how often a fact has gone back from it.
    rounds: Vec<Cell<u32>>,
    heights: Vec<u32>,
}

impl Widening {
    pub fn new(cfg: &Cfg) -> Self {
        Self { rounds: vec![Cell::new(0); cfg.graph.node_count()], heights: heights(cfg) }
    }

    pub fn starts_tall_nest(&self, block: usize) -> bool {
        self.heights[block] > Loops::TALLEST_NEST
    }

    /// Carries a fact back from the block `latch`. `narrow` is the test of its jump.
    pub fn go_back<Fact>(
        &self,
        latch: usize,
        mut fact: Fact,
        widen: impl Fn(&mut Fact),
        narrow: impl FnOnce(Fact) -> Option<Fact>,
    ) -> Option<Fact> {
        widen(&mut fact);
        let mut fact = narrow(fact)?;
        self.rounds[latch].update(|rounds| rounds + 1);
        if self.rounds[latch].get() > PATIENT_ROUNDS {
            widen(&mut fact);
        }
        Some(fact)
    }
}

/// For each block, how many loops within one another start there. A guess will do, so a loop is
/// taken to be all the code between a jump back and its target.
fn heights(cfg: &Cfg) -> Vec<u32> {
    let mut heights = vec![0; cfg.graph.node_count()];
    // The tops of the loops that have ended, and lie in no other that has.
    let mut outermost: Vec<usize> = Vec::new();
    for latch in 0..heights.len() {
        for top in cfg.successors(latch).filter(|&top| top <= latch) {
            heights[top] = heights[top].max(1);
            while let Some(inner) = outermost.pop_if(|inner| *inner >= top) {
                heights[top] = heights[top].max(heights[inner] + u32::from(inner > top));
            }
            outermost.push(top);
        }
    }
    heights
}
