//! Makes a program's loop go round many times, and now and then more often than a stack is deep.
//!
//! Only a long run shows that a tail call takes stack, or that garbage is kept. A large number put
//! in at random would mostly give a run that never ends. So each number is first tried at three
//! small sizes, to see whether the steps grow in line with it.

use fastrand::Rng;
use rungs_framework::{MAX_CALLS, Source, Stop};

use super::sieve::{Sieve, Specimen};
use crate::syntax::Edit;

/// How often the loop is to go round. It is for one in so many to go round the most times.
const MANY_ROUNDS: u64 = 96;
const MOST_ROUNDS: u64 = MAX_CALLS as u64 / 10 * 11;
const LONGEST: u8 = 8;
/// The most steps that a round may take.
const ROUND_STEPS: u64 = 100;
/// The most steps that a spliced program takes on its first rung.
pub const MOST_STEPS: u64 = MOST_ROUNDS * ROUND_STEPS;
const SIZES: [u64; 3] = [24, 48, 72];
/// How many numbers of the input are tried, and how many numbers in all.
const INPUTS: usize = 2;
const TRIED: usize = 12;

/// The program and its input, one of whose numbers has become large.
pub fn stretch(program: &Specimen, sieve: &Sieve, rng: &mut Rng) -> Option<(String, String)> {
    let Specimen { syntax, input, steps, .. } = program;
    let rounds = if rng.u8(..LONGEST) == 0 { MOST_ROUNDS } else { MANY_ROUNDS };
    let literals = Vec::from_iter(syntax.numbers().map(|(_, place)| place));
    let with = |which: usize, number: u64| {
        let (number, mut words) = (number.to_string(), Vec::from_iter(input.split_whitespace()));
        let Some(literal) = which.checked_sub(INPUTS) else {
            words[which] = &number;
            return (syntax.text.clone(), words.join(" "));
        };
        (Edit::replace(literals[literal].clone(), number).apply(&syntax.text), input.clone())
    };
    let steps_with = |which: usize, number: u64| {
        let ((text, input), budget) =
            (with(which, number), (steps + number * ROUND_STEPS).min(MOST_STEPS));
        let halts = |stop| stop == Stop::Halt;
        Some(sieve.examine(&Source::new("", text), input, budget, halts).ok()?.steps)
    };
    let counts_rounds = |&which: &usize| -> Option<usize> {
        let (few, more) = (steps_with(which, SIZES[0])?, steps_with(which, SIZES[1])?);
        let growth = more.checked_sub(few).filter(|&growth| growth >= SIZES[0])?;
        let is_steady = steps_with(which, SIZES[2])?.abs_diff(more + growth) <= growth / 8;
        (is_steady && steps_with(which, rounds).is_some()).then_some(which)
    };

    let mut all = Vec::from_iter(0..INPUTS + literals.len());
    rng.shuffle(&mut all);
    all.iter().take(TRIED).find_map(counts_rounds).map(|which| with(which, rounds))
}
