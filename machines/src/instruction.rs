//! What the shared code must know of a machine.

use std::fmt::{Debug, Display};

use rungs_framework::inspect::Placed;
use rungs_framework::{Diagnostic, Ir, Machine, Name, Source, Span, Word};

use crate::{Code, Cursor, Mark, Notes};

/// One machine's instructions. An operand that is an address may also be a label.
pub trait Instruction: Format + Clone + Debug + Send + Sync + 'static {
    /// The machine's one simulator. It must tell its [`Machine::pc`].
    type Simulator: Machine<Program = Code<Self>> + 'static;

    /// The machine's name, which is also the extension of its files.
    const MACHINE: &'static str;
    /// Its integers.
    const WORD: Word;
    /// The address at which a run starts.
    const FIRST_ADDRESS: usize = 0;

    /// An instruction that ends the run.
    fn halt() -> Self;

    /// How many addresses it takes up.
    fn size(&self) -> usize {
        1
    }

    /// The label that it names, if any.
    fn label(&self) -> Option<Name>;

    /// Puts the address `there` in place of its label, given that it stands at `here`.
    fn patch(&mut self, here: usize, there: usize);

    /// Asks for room for code up to the address `end`, if the machine's memory can grow.
    fn make_room(_notes: &mut Notes, _end: usize) {}

    /// The machine's own file for finished code. On most machines that is its listing.
    fn write_file(code: &Code<Self>) -> Vec<u8> {
        let mut file = Vec::new();
        code.list(|text, _| {
            file.extend_from_slice(text.as_bytes());
            file.push(b'\n');
        });
        file
    }

    /// Reads such a file.
    fn read_file(name: &str, bytes: &[u8]) -> Result<Code<Self>, Diagnostic> {
        Code::read(&Source::new(name, bytes))
    }
}

/// How instructions are written. One displays as it stands in a file, without its address.
pub trait Format: Display + Sized {
    /// What a comment starts with.
    const COMMENT: char = '*';
    /// Whether all that follows an instruction on its line is a comment, with no need of a mark.
    const ONE_A_LINE: bool = false;

    /// Reads one instruction.
    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic>;

    /// Reads the address before an instruction, if there is one. By default it ends in `:`.
    fn parse_address(cursor: &mut Cursor) -> Result<Option<usize>, Diagnostic> {
        let mut ahead = cursor.clone();
        if ahead.take(|c| c.is_ascii_digit()).is_empty() || !ahead.accept(':') {
            return Ok(None);
        }
        let address = cursor.number("an address")?;
        cursor.expect(':').map(|()| Some(address))
    }

    /// Its line in a file.
    fn listed(&self, address: usize) -> String {
        format!("{address:>4}: {self}")
    }
}

/// An instruction in a program.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry<I> {
    /// The instruction.
    pub instruction: I,
    /// What the machine's own format cannot say about it.
    pub mark: Option<Mark>,
    /// The source that it came from.
    pub span: Span,
}

impl<I: Instruction> Entry<I> {
    /// An instruction without a mark.
    pub fn new(instruction: I, span: Span) -> Self {
        Self { instruction, mark: None, span }
    }

    pub(crate) fn placed(&self, address: usize) -> Placed {
        let Self { instruction, span, .. } = self;
        Placed { address, size: instruction.size(), label: instruction.label(), span: *span }
    }

    /// Gives `text` to `line`, after a comment for the mark.
    pub(crate) fn list(&self, text: String, line: &mut impl FnMut(String, Span)) {
        if let Some(mark) = self.mark {
            line(Notes::comment::<I>(mark), Span::NONE);
        }
        line(text, self.span);
    }
}
