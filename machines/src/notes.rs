//! What a machine's own format cannot say. It goes in comments that start with `rungs:`.

use std::fmt::{self, Display};

use rungs_framework::{Diagnostic, Int, Word};
use rungs_framework::{Io, Listing, Reading, Span, Stop, Trap, Writing};

use crate::Format;

pub(crate) const PREFIX: &str = "rungs:";

/// Notes on a whole program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notes {
    /// `memory N`: it needs this many words, which is more than the original machine has.
    pub memory: Option<usize>,
    /// `in/out N`: the size of its in/out frame.
    pub in_out: Option<usize>,
    /// `output bytes`: each number that it writes stands for one byte.
    pub output_bytes: bool,
}

/// A note on one instruction. It stands on the line before, or after it on its own line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// `trap KIND`: this halt stands for a trap that the machine lacks.
    Trap(Trap),
    /// `unsigned`: this input instruction takes no negative number.
    Unsigned,
}

impl Notes {
    /// Carries out an instruction that writes a number.
    pub fn write(&self, io: &mut Io, word: Word, value: &Int) -> Result<(), Stop> {
        io.write(if self.output_bytes { Writing::Byte } else { Writing::Line }, word, value)
    }

    /// Takes in what follows `rungs:`, and gives it back if it is a mark.
    pub(crate) fn read(&mut self, note: &str) -> Result<Option<Mark>, Diagnostic> {
        match note.split_whitespace().collect::<Vec<_>>()[..] {
            ["memory", words] if let Ok(words) = words.parse() => self.memory = Some(words),
            ["in/out", size] if let Ok(size) = size.parse() => self.in_out = Some(size),
            ["output", "bytes"] => self.output_bytes = true,
            ["trap", kind] if let Some(trap) = Trap::from_word(kind) => {
                return Ok(Some(Mark::Trap(trap)));
            }
            ["unsigned"] => return Ok(Some(Mark::Unsigned)),
            _ => {
                let known = "the notes are `memory N`, `in/out N`, `output bytes`, `trap KIND` and `unsigned`";
                return Err(
                    Diagnostic::error("syntax", "this is not a note that rungs knows").help(known)
                );
            }
        }
        Ok(None)
    }

    /// A listing that starts with these notes.
    pub fn listing<I: Format>(&self) -> Listing {
        let notes = [
            self.memory.map(|words| format!("memory {words}")),
            self.in_out.map(|size| format!("in/out {size}")),
            self.output_bytes.then(|| "output bytes".to_owned()),
        ];
        Listing {
            lines: notes
                .iter()
                .flatten()
                .map(|note| (Self::comment::<I>(note), Span::NONE))
                .collect(),
        }
    }

    pub(crate) fn comment<I: Format>(note: impl Display) -> String {
        format!("{} {PREFIX} {note}", I::COMMENT)
    }
}

impl Mark {
    /// How a halt with this mark ends the run.
    pub fn stop(mark: Option<Self>) -> Stop {
        if let Some(Self::Trap(trap)) = mark { trap.into() } else { Stop::Halt }
    }

    /// How an input instruction with this mark reads.
    pub fn reading(mark: Option<Self>) -> Reading {
        if mark == Some(Self::Unsigned) { Reading::Unsigned } else { Reading::Number }
    }
}

impl Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Trap(trap) => write!(f, "trap {trap}"),
            Self::Unsigned => write!(f, "unsigned"),
        }
    }
}
