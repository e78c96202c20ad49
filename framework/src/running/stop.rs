//! The ways in which a run ends.

use std::{fmt, io};

use crate::{Diagnostic, Int, Name, Span};

/// Why a machine takes no further step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The program ended normally.
    Halt,
    /// The program did something that has no result.
    Trap(Trap),
    /// The same, in a way that only its own language knows.
    OwnTrap(OwnTrap),
    /// The program did what no right program does, such as to print a word that was never set.
    /// Unlike a trap, that is no behaviour. [`Machine::misstep`](crate::Machine::misstep) says more.
    Stuck,
    /// A budget ran out, which says nothing about the program.
    Budget(Exhausted),
    /// The host could not read the input or write the output.
    Io(io::ErrorKind),
}

crate::keywords! {
    /// A trap is behaviour: no pass may add, drop or reorder one.
    #[non_exhaustive]
    pub enum Trap: "the kind of a trap" {
        /// Division by zero.
        Divide = "divide",
        /// A number outside a word that does not wrap.
        Overflow = "overflow",
        /// A subscript outside its array.
        Bounds = "bounds",
        /// Runaway recursion.
        Stack = "stack",
        /// A function ended without a result.
        Undefined = "undefined",
        /// A missing or malformed number in the input.
        Input = "input",
        /// An address where there is no data.
        Memory = "memory",
        /// An instruction that cannot be fetched or carried out.
        Instruction = "instruction",
        /// A byte outside 0 to 255.
        Output = "output",
    }
}

/// A trap of a kind that a language adds. Two of one kind are the same behaviour.
#[derive(Clone, Copy, Debug, Eq)]
pub struct OwnTrap(Name);

impl OwnTrap {
    /// `kind` is the one word in `error[KIND]` and in a case's `.trap` file.
    pub fn new(kind: &'static str, explanation: &'static str) -> Self {
        // Every step of every machine gives a `Stop`, so both texts are kept in one small name.
        Self(format!("{kind}\n{explanation}").as_str().into())
    }

    /// Its kind.
    pub fn kind(self) -> &'static str {
        self.parts().0
    }

    fn parts(self) -> (&'static str, &'static str) {
        self.0.as_str().split_once('\n').expect("it was made of two")
    }
}

impl PartialEq for OwnTrap {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind()
    }
}

/// Which budget ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exhausted {
    /// The steps.
    Steps,
    /// The memory.
    Memory,
    /// The bits of one integer.
    Integer,
    /// Under `check`: the room for more output than the rung before gave.
    Output,
}

impl Stop {
    /// The kind of the trap, if it is one.
    #[doc(hidden)]
    pub fn trap_kind(self) -> Option<&'static str> {
        match self {
            Self::Trap(trap) => Some(trap.word()),
            Self::OwnTrap(trap) => Some(trap.kind()),
            _ => None,
        }
    }

    /// The message for the user, unless the end was normal.
    pub fn diagnostic(self, span: Span) -> Option<Diagnostic> {
        let diagnostic = match self {
            Self::Halt => return None,
            Self::Trap(trap) => Diagnostic {
                help: trap.advice().map(str::to_owned),
                ..Diagnostic::error(trap.word(), trap.explanation())
            },
            Self::Stuck => Diagnostic::error("stuck", "the program has no meaning from here on"),
            Self::OwnTrap(trap) => Diagnostic::error(trap.kind(), trap.parts().1),
            Self::Budget(exhausted) => Diagnostic::error("budget", exhausted.to_string()),
            Self::Io(_) => return Some(Diagnostic::error("io", self.to_string())),
        };
        Some(diagnostic.at(span))
    }
}

impl Trap {
    fn advice(self) -> Option<&'static str> {
        let how = "give a whole number for each read and each in/out variable, on standard input or as in `--input '3 4'`";
        (self == Self::Input).then_some(how)
    }

    fn explanation(self) -> &'static str {
        match self {
            Self::Divide => "division by zero",
            Self::Overflow => "the number does not fit in this machine's word",
            Self::Bounds => "the subscript is outside its array",
            Self::Stack => "the stack is full; does the recursion end?",
            Self::Undefined => "a value is undefined, as when a function ends without a result",
            Self::Input => "the input has no number here that the program can take",
            Self::Memory => "there is no data at this address",
            Self::Instruction => "there is no instruction here that the machine can carry out",
            Self::Output => "only 0 to 255 can be written as a byte",
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Halt => write!(f, "halts"),
            Self::Trap(trap) => write!(f, "traps `{trap}`"),
            Self::OwnTrap(trap) => write!(f, "traps `{}`", trap.kind()),
            Self::Stuck => write!(f, "gets stuck"),
            Self::Budget(Exhausted::Steps) => write!(f, "runs out of steps"),
            Self::Budget(Exhausted::Output) => write!(f, "goes on printing"),
            Self::Budget(_) => write!(f, "runs out of memory"),
            Self::Io(kind) => write!(f, "the program's input or output failed: {kind}"),
        }
    }
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Steps => write!(f, "the steps ran out"),
            Self::Memory => write!(f, "the memory ran out"),
            Self::Output => write!(f, "the output goes on and on"),
            Self::Integer => write!(f, "an integer outgrew {} bits", Int::MAX_BITS),
        }
    }
}

impl From<Trap> for Stop {
    fn from(trap: Trap) -> Self {
        Self::Trap(trap)
    }
}

impl From<OwnTrap> for Stop {
    fn from(trap: OwnTrap) -> Self {
        Self::OwnTrap(trap)
    }
}

impl From<Exhausted> for Stop {
    fn from(exhausted: Exhausted) -> Self {
        Self::Budget(exhausted)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Exhausted::Memory.into(),
            kind => Self::Io(kind),
        }
    }
}
