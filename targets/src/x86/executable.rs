//! The last rung.

use std::borrow::Cow;

use rungs_framework::inspect::Addresses;
use rungs_framework::{Diagnostic, Ir, Listing, Machine, Settings, Source};
use rungs_machines::x86::{Line, Program};

use super::frames::WORD_BYTES;

/// The word of the runtime that says how large its first heap is.
const FIRST_HEAP: &str = "first_heap_bytes";

/// A whole file of assembly. It runs, and is written, with the heap that the settings ask for.
#[derive(Clone, Debug)]
pub struct Executable(pub Program);

impl Executable {
    fn sized(&self, settings: &Settings) -> Cow<'_, Program> {
        /// A heap that needs more can grow to it.
        const MOST: usize = 1 << 30;
        let (mut program, label) = (Cow::Borrowed(&self.0), Line::Label(FIRST_HEAP.into()));
        if let Some(wanted) = settings.heap_bytes
            && let Some(position) = program.lines.iter().position(|(line, _)| *line == label)
            && let Some((Line::Number(_, bytes), _)) = program.to_mut().lines.get_mut(position + 1)
        {
            *bytes = wanted.clamp(1, MOST).next_multiple_of(WORD_BYTES as usize) as i64;
        }
        program
    }
}

impl Ir for Executable {
    fn name() -> String {
        "x86-executable".to_owned()
    }

    fn print(&self) -> Listing {
        self.0.print()
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        Program::read(source).map(Self)
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        self.sized(settings).start(settings)
    }

    fn instructions(&self) -> Option<usize> {
        self.0.instructions()
    }

    fn addresses(&self) -> Option<Addresses> {
        self.0.addresses()
    }

    fn file(&self, settings: &Settings) -> Option<Vec<u8>> {
        self.sized(settings).file(settings)
    }

    fn from_file(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Program::from_file(name, bytes).map(Self)
    }
}
