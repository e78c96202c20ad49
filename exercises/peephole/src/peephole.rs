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

/// The pass `peephole`. Machine code is not a tree, so it names no languages and writes `run`.
#[derive(Clone)]
pub struct Peephole;

/// Puts fewer instructions in place of some that stand together.
#[pass("peephole")]
impl Peephole {
    fn run(
        &mut self,
        Object(code): &Object<Instruction>,
        _: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        // TODO: Each line is a `Line::Label` or a `Line::Entry`. Copy them one by one, and after
        // each see whether a rule fits the last few. A slice pattern says a rule well.
        let lines = code.lines.clone();
        Ok(Object(Assembly { notes: code.notes, lines }))
    }
}
