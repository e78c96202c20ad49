//! Puts fewer TM instructions in place of some that stand together.
//!
//! ```text
//! ST 0,3(5)   =>   ST 0,3(5)
//! LD 0,3(5)
//! ```

use rungs::machines::Assembly;
use rungs::machines::tm::Instruction;
use rungs::prelude::*;
use rungs::targets::Object;

/// The pass `peephole`. Machine code is not a tree, so it implements `Pass` by hand.
#[derive(Clone)]
pub struct Peephole;

impl Pass for Peephole {
    type Input = Object<Instruction>;
    type Output = Object<Instruction>;

    fn name(&self) -> &str {
        "peephole"
    }

    fn summary(&self) -> &str {
        "Puts fewer instructions in place of some that stand together."
    }

    fn run(&mut self, Object(code): &Self::Input, _: &Context) -> Result<Self::Output, Diagnostic> {
        // TODO: Each line is a `Line::Label` or a `Line::Entry`. Copy them one by one, and after
        // each see whether a rule fits the last few. A slice pattern says a rule well.
        let lines = code.lines.clone();
        Ok(Object(Assembly { notes: code.notes, lines }))
    }
}
