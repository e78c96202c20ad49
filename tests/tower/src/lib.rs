//! A ladder of S-expressions that owes nothing to the standard compiler.

mod ir;
mod passes;

use rungs::prelude::*;

use self::passes::{LowerTwice, Uniquify, Unlucky};

/// None of them shows a fault.
pub const SAMPLES: [&str; 2] = [
    "(let x read (show (+ x 1)) (set x (twice 3)) (show x))",
    "(let n 3\n  (while (< 0 n)\n    (set n (- n 1))\n    (show n)))",
];

/// The ladder, with the fault of this name if there is one.
pub fn ladder(fault: &str) -> Ladder {
    let chain = Chain::new(Parse::default())
        .then(Uniquify { fault: fault.into(), scope: Vec::new() })
        .then(LowerTwice(fault.into()))
        .then(Unlucky);
    Ladder::new("tower", "tow", Word::Wrapping { bits: 32 }, chain).with_samples(SAMPLES)
}
