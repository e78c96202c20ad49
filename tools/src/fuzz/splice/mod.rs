//! Makes up programs in a language that has no generator, from the pieces of a few samples.
//!
//! A program starts as a sample, and grows by one small change after another. The front end says
//! which changes leave it valid, and a run of the first rung which of those matter. A change that
//! shows in the output is preferred, since a pass that gets it wrong then shows there too.

mod changes;
mod sieve;
mod stock;
mod stretch;

use std::iter::zip;
use std::ops::Range;

use fastrand::Rng;
use rungs_framework::{Diagnostic, Stop, Trap};

use self::changes::Changes;
use self::sieve::{Sieve, Specimen};
use self::stock::Stock;
pub use self::stretch::MOST_STEPS;
use crate::{Sample, Subject};

/// The most changes that go into one program, and the most that are tried for each of those.
const MOST_CHANGES: usize = 12;
const TRIES: usize = 10;
/// A program stops growing once it has this many nodes more than the largest sample.
const MOST_GROWTH: usize = 300;
/// A sample may take this many steps. Many changes make a program endless, so a changed one gets
/// only so many times the steps that it took before, and a few to spare.
const SAMPLE_STEPS: u64 = 1_000_000;
const SLOWDOWN: u64 = 3;
const SPARE_STEPS: u64 = 2_000;
/// One in so many programs may end in a trap, and one in so many runs for long.
const TRAPPING: u8 = 8;
const STRETCHED: u8 = 12;
/// This follows a sample's own input, since a changed program may read more.
const MORE_INPUT: &str = "3 5 2 7 1 4 9 6 0 8 2 1 5 3 0 6 4 7 1 0 9 3 8 5 2 6 1 4 7 0";

pub struct Splicer {
    sieve: Sieve,
    stock: Stock,
    /// The samples that end.
    starts: Vec<Specimen>,
    /// The ways in which a valid program is known to end. A language that checks its types only
    /// when it runs may have traps that no pass is expected to keep.
    ends: Vec<Stop>,
}

impl Splicer {
    pub fn new(subject: &Subject) -> Result<Self, Diagnostic> {
        let sieve = Sieve::new(subject);
        let examine = |Sample { source, input }: &Sample| {
            let input = format!("{} {MORE_INPUT}", input.trim()).trim().to_owned();
            sieve.examine(source, input, SAMPLE_STEPS, |_| true).map_err(|error| {
                let message = format!("a sample is refused\n{}", error.render(source, false));
                Diagnostic::error("sample", message)
            })
        };
        let samples: Vec<Specimen> =
            subject.samples.iter().map(examine).collect::<Result<_, _>>()?;
        let stock = Stock::new(samples.iter().map(|it| it.syntax.clone()).collect(), &sieve);

        let is_start =
            |it: &Specimen| it.is_suspect || (it.has_ended && it.stop != Trap::Stack.into());
        let starts: Vec<Specimen> = samples.into_iter().filter(is_start).collect();
        if starts.is_empty() {
            let message = format!("no sample comes to an end within {SAMPLE_STEPS} steps");
            return Err(Diagnostic::error("sample", message));
        }
        let usual = [Stop::Halt, Trap::Divide.into(), Trap::Overflow.into()];
        let ends = starts.iter().map(|start| start.stop).chain(usual).collect();
        Ok(Self { sieve, stock, starts, ends })
    }

    /// The program that `seed` stands for, and an input for it.
    pub fn program(&self, seed: u64) -> (String, String) {
        let mut rng = Rng::with_seed(seed);
        let stretched = (rng.u8(..STRETCHED) == 0).then(|| self.stretched(&mut rng)).flatten();
        stretched.unwrap_or_else(|| {
            let changes = rng.usize(1..=MOST_CHANGES);
            let Specimen { syntax, input, .. } = self.grown(changes, &mut rng);
            (syntax.text, input)
        })
    }

    fn stretched(&self, rng: &mut Rng) -> Option<(String, String)> {
        (0..TRIES)
            .find_map(|_| stretch::stretch(&self.grown(rng.usize(..3), rng), &self.sieve, rng))
    }

    fn grown(&self, changes: usize, rng: &mut Rng) -> Specimen {
        let mut program = self.starts[rng.usize(..self.starts.len())].clone();
        for left in (0..changes).rev() {
            if program.is_suspect || program.syntax.nodes.len() > self.stock.largest() + MOST_GROWTH
            {
                break;
            }
            // A trap hides all that comes after it, so only the last change may bring one.
            let may_trap = left == 0 && rng.u8(..TRAPPING) == 0;
            program = self.changed(&program, may_trap, rng).unwrap_or(program);
        }
        program
    }

    /// The first valid change that shows in the output, or else the one that runs the most code.
    /// Some faults show in code that does nothing, so every other time any new code will do.
    fn changed(&self, old: &Specimen, may_trap: bool, rng: &mut Rng) -> Option<Specimen> {
        let steps = (old.steps * SLOWDOWN + SPARE_STEPS).min(SAMPLE_STEPS);
        let is_fit = |stop| {
            stop == Stop::Halt || stop == old.stop || (may_trap && self.ends.contains(&stop))
        };
        let (mut best, is_picky) = (None::<Specimen>, rng.bool());
        for _ in 0..TRIES {
            let changes =
                Changes { host: &old.syntax, focus: old.news.clone(), stock: &self.stock, rng };
            let Some((source, input)) = changes.any(&old.input) else { continue };
            let Ok(new) = self.sieve.examine(&source, input, steps, is_fit) else { continue };
            let new = Specimen { news: news(&old.syntax.text, &new.syntax.text), ..new };
            // To cut off most of what ran shows in the output too, but tests less.
            let shows = (&new.output, new.stop) != (&old.output, old.stop);
            let has_grown = new.syntax.nodes.len() > old.syntax.nodes.len();
            let matters = shows && (may_trap || 2 * new.steps > old.steps);
            if new.is_suspect || matters || (has_grown && !is_picky) {
                return Some(new);
            }
            best = best.filter(|best| best.steps >= new.steps).or(Some(new));
        }
        best
    }
}

/// The bytes of `new` that lie between the ends which it shares with `old`.
fn news(old: &str, new: &str) -> Range<usize> {
    let is_same = |(old, new): &(u8, u8)| old == new;
    let (old, new) = (old.trim_end(), new.trim_end());
    let start = zip(old.bytes(), new.bytes()).take_while(is_same).count();
    let end = new.len() - zip(old.bytes().rev(), new.bytes().rev()).take_while(is_same).count();
    start.min(end)..start.max(end)
}
