//! The code that `link` adds to a program.

use rungs_framework::{Context, Diagnostic, Io, Ir, Source, Span, Stop};
use rungs_machines::{Assembly, Code, Instruction, Line};

/// What a machine's programs may need besides their own code.
pub trait Runtime: Instruction {
    /// The code that runs first, and then runs on into the program.
    const START: Option<Routine<Self>> = None;
    /// The routines that a program may name without defining them.
    const ROUTINES: &'static [Routine<Self>] = &[];
    /// The same, for routines whose code depends on the program.
    const GENERATED: &'static [GeneratedRoutine<Self>] = &[];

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

/// A runtime routine that is made to measure for each program. It too comes in two versions.
pub struct GeneratedRoutine<I: Instruction> {
    /// Its label. It starts with `runtime.`.
    pub name: &'static str,
    /// Makes the code that follows the label.
    pub code: Generator<I, Vec<I>>,
    /// Makes the stand-in, given the program at the addresses where it runs.
    pub stand_in: Generator<I, StandIn<I::Simulator>>,
}

/// Makes something for a program, unless that lacks what is needed.
pub type Generator<I, T> = fn(&Assembly<I>) -> Result<T, Diagnostic>;

/// Does to the simulator `S` what a routine does, up to and including the return.
pub type StandIn<S> = Box<dyn Fn(&mut S, &mut Io) -> Result<(), Stop>>;

impl<I: Instruction> GeneratedRoutine<I> {
    /// Whether a program needs it.
    pub fn is_named_in(&self, program: &Assembly<I>) -> bool {
        let name = Some(self.name.into());
        program.entries().any(|entry| entry.instruction.label() == name)
    }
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
