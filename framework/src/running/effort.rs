//! What arithmetic on large integers costs, in steps.
//!
//! A step that multiplies two huge numbers may take as long as a million others. A budget of steps
//! alone would let a loop that grows a number without end run for minutes.

use std::cell::Cell;

use crate::{Exhausted, Int, Op};

/// About how many machine words the host gets through in the time of one step.
const WORDS_A_STEP: u64 = 4;

thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Lets the large integers of `run` take so many steps, and tells how many they took.
pub fn within<T>(allowance: u64, run: impl FnOnce() -> T) -> (T, u64) {
    /// Puts the allowance back even if the run panics.
    struct Outer(u64);
    impl Drop for Outer {
        fn drop(&mut self) {
            LEFT.set(self.0);
        }
    }
    let _outer = Outer(LEFT.replace(allowance));
    (run(), allowance - LEFT.get())
}

/// Pays for `left op right`, at the price of the methods that one learns in school.
pub fn spend(op: Op, left: &Int, right: &Int) -> Result<(), Exhausted> {
    let (left, right) = (words(left), words(right));
    pay(match op.signed() {
        Op::Mul => left * right,
        Op::Div => (left.saturating_sub(right) + 1) * right,
        _ => left.max(right),
    })
}

/// Pays for printing a number. A later rung may have to find each digit by a long division, so
/// the price grows as that work does.
pub fn spend_on_digits(number: &Int) -> Result<(), Exhausted> {
    const DISCOUNT: u64 = 64;
    if number.to::<i64>().is_some() { Ok(()) } else { pay(words(number).pow(3) / DISCOUNT) }
}

fn words(number: &Int) -> u64 {
    number.big().bits() / u64::from(u64::BITS) + 1
}

fn pay(words: u64) -> Result<(), Exhausted> {
    LEFT.set(LEFT.get().checked_sub(words / WORDS_A_STEP).ok_or(Exhausted::Steps)?);
    Ok(())
}
