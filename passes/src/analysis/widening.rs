//! Makes sure that a forward analysis comes to an end, even if its facts can grow without one.
//!
//! In `loop i := i + 1 end` the range of `i` is 0 to 0, then 0 to 1, then 0 to 2, for as long as we
//! go round. So at a jump back, a fact that has moved *widens*: it leaps to 0 to the largest word.
//! The loop's own test then narrows it again, to 0 to 9 if it says `i < 10`.

use std::cell::Cell;

/// A test's bound may itself creep on. So after this many rounds, what it gives is widened too.
const PATIENT_ROUNDS: u32 = 8;

/// For each block, how often a fact has gone back from it.
pub struct Widening(Vec<Cell<u32>>);

impl Widening {
    pub fn new(blocks: usize) -> Self {
        Self(vec![Cell::new(0); blocks])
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
        let rounds = &self.0[latch];
        rounds.set(rounds.get() + 1);
        if rounds.get() > PATIENT_ROUNDS {
            widen(&mut fact);
        }
        Some(fact)
    }
}
