//! A machine of one's own, which can only print numbers.

use std::fmt::{self, Display};

use rungs::machines::{Code, Cursor, Format, Instruction, Loaded, Mark};
use rungs::{Diagnostic, Int, Io, Ir, Machine, Name, Settings, Source, Span, State, Stop, Word};

use crate::running::run;

/// It prints its number, and halts if it has none.
#[derive(Clone, Debug)]
struct Say(Option<i32>);

impl Instruction for Say {
    type Simulator = Simulator;

    const MACHINE: &str = "say";
    const WORD: Word = Word::Wrapping { bits: 32 };

    fn halt() -> Self {
        Self(None)
    }

    fn label(&self) -> Option<Name> {
        None
    }

    fn patch(&mut self, _here: usize, _there: usize) {}
}

impl Format for Say {
    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        Ok(Self(if cursor.accept('.') { None } else { Some(cursor.number("a number")?) }))
    }
}

impl Display for Say {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some(number) => write!(f, "{number}"),
            None => write!(f, "."),
        }
    }
}

struct Simulator(Loaded<Say>);

impl Machine for Simulator {
    type Program = Code<Say>;

    fn load(code: &Code<Say>, _: &Settings) -> Result<Self, Diagnostic> {
        Loaded::new(code).map(Self)
    }

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        match self.0.fetch()? {
            (Say(Some(number)), _) => self.0.notes.write(io, Say::WORD, &Int::from(number)),
            (Say(None), mark) => Err(Mark::stop(mark)),
        }
    }

    fn state(&self) -> State {
        State::default().with("pc", self.0.pc)
    }

    fn position(&self) -> Span {
        self.0.position()
    }

    fn pc(&self) -> Option<usize> {
        Some(self.0.pc)
    }
}

#[test]
fn a_machine_gets_a_reader_and_a_printer() {
    let code = Code::<Say>::read(&Source::new("a.say", "0: 4\n1: 2\n2: .\n")).unwrap();
    assert_eq!(code.print().lines.len(), 3);
    assert_eq!(run(&code, Say::WORD, ""), ("4\n2\n".to_owned(), Stop::Halt));
}
