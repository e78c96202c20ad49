//! Finds the first mistake in a file, and words it as the original's loader does.

use std::fmt;

use rungs_framework::Source;

use super::format::{self, BAD_DISPLACEMENT};
use super::{Instruction, MEMORY};
use crate::notes::PREFIX;
use crate::{Cursor, Format, Instruction as _, Notes};

/// Why the original would refuse a file. It prints as the original's message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Complaint {
    line: usize,
    location: Option<usize>,
    message: &'static str,
}

impl Complaint {
    /// The first mistake in a file, for memories of at least so many `words`.
    pub fn about(source: &Source, words: Option<usize>) -> Option<Self> {
        let words = noted_memory(source).max(words).unwrap_or(0).max(MEMORY);
        (1..).zip(Cursor::lines(source)).find_map(|(line, mut cursor)| {
            cursor.peek().filter(|&first| first != Instruction::COMMENT)?;
            let (location, message) = match format::location(&mut cursor) {
                Err(flaw) => (None, flaw.original),
                Ok(location) if location >= words => (Some(location), "Location too large"),
                Ok(location) => (Some(location), mistake_after_location(&mut cursor)?),
            };
            Some(Self { line, location, message })
        })
    }
}

impl fmt::Display for Complaint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Line {}", self.line)?;
        if let Some(location) = self.location {
            write!(f, " (Instruction {location})")?;
        }
        write!(f, "   {}", self.message)
    }
}

fn mistake_after_location(cursor: &mut Cursor) -> Option<&'static str> {
    if !cursor.accept(':') {
        return Some("Missing colon");
    }
    match format::instruction(cursor) {
        Ok(instruction) => instruction.label().map(|_| BAD_DISPLACEMENT),
        Err(flaw) => Some(flaw.original),
    }
}

/// What a `rungs: memory` note asks for. The file need not be readable otherwise.
fn noted_memory(source: &Source) -> Option<usize> {
    let mut notes = Notes::default();
    for (_, note) in source.lines().filter_map(|(_, line)| line.split_once(PREFIX)) {
        // A note that makes no sense is for the reader to refuse.
        let _ = notes.read(note);
    }
    notes.memory
}
