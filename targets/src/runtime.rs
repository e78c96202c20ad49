//! The code that `link` adds to a program.

use rungs_framework::{Context, Io, Ir, Source, Span, Stop};
use rungs_machines::{Assembly, Code, Instruction, Line};

/// What a machine's programs may need besides their own code.
pub trait Runtime: Instruction {
    /// The code that runs first, and then runs on into the program.
    const START: Option<Routine<Self>> = None;
    /// The routines that a program may name without defining them.
    const ROUTINES: &'static [Routine<Self>] = &[];

    /// Reports a finished program that is too large for the machine.
    fn check_size(_code: &Code<Self>, _context: &Context) {}
}

/// One runtime routine, in two versions.
///
/// Before `link` a program runs with the stand-in, and afterwards with the code, so `check` tests
/// the one against the other.
pub struct Routine<I: Instruction> {
    /// Its label. It starts with `runtime.`, as no name of the user's can.
    pub name: &'static str,
    /// Its assembly, which follows the label.
    pub code: &'static str,
    /// Does to the machine what the code does, up to and including the return.
    pub stand_in: fn(&mut I::Simulator, &mut Io) -> Result<(), Stop>,
}

impl<I: Instruction> Routine<I> {
    /// Its label and its code.
    ///
    /// # Panics
    /// If the code is not assembly.
    pub fn lines(&self) -> Vec<Line<I>> {
        let source = Source::new(self.name, format!("{}:\n{}", self.name, self.code));
        let mut lines = match Assembly::read(&source) {
            Ok(assembly) => assembly.lines,
            Err(error) => panic!("{}", error.render(&source, false)),
        };
        for line in &mut lines {
            if let Line::Entry(entry) = line {
                entry.span = Span::NONE;
            }
        }
        lines
    }
}
