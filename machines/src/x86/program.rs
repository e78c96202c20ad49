//! A file of assembly.

use rungs_framework::{Name, Span, Word};

use super::{Instruction, Size};

/// The machine's integers.
pub const WORD: Word = Word::Wrapping { bits: 64 };

/// A whole program.
///
/// With the label `_start` it is complete, and has only Linux to call on. Otherwise it starts at
/// `main`, and each [`Routine`](super::Routine) and [`Global`](super::Global) that it does not
/// define is built in. If it then prints nothing, the result of `main` is printed.
///
/// As an [`Ir`](rungs_framework::Ir) it must be fit for the assembler. [`Program::start_draft`]
/// runs one that is not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// Each line, with the source that it came from.
    pub lines: Vec<(Line, Span)>,
    /// Whether a breach of the calling convention is only warned of, as it is in a file that the
    /// user gives. In a chain it stops the run, and is the fault of a pass.
    pub(super) is_lenient: bool,
}

/// One line of a [`Program`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// `name:`
    Label(Name),
    /// An instruction.
    Instruction(Instruction),
    /// `.text` or `.section NAME`: where the lines that follow go. A file starts in `.text`.
    Section(Section),
    /// `.globl name`
    Global(Name),
    /// `.balign bytes`
    Align(u64),
    /// `.zero bytes`
    Zero(u64),
    /// `.quad 42`, or `.long`, `.short` or `.byte`
    Number(Size, i64),
    /// `.quad label`
    Address(Name),
    /// `.ascii "text"`
    Ascii(Vec<u8>),
    /// `# text`, or an empty line if there is no text. The reader keeps those on lines of their own.
    Comment(String),
}

/// A part of the program's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Section {
    /// `.text`: the instructions.
    Text,
    /// `.section .rodata`: data that cannot be written.
    ReadOnly,
    /// `.data`
    Data,
    /// `.bss`: data that starts as zeros.
    Bss,
    /// `.section .note.GNU-stack,"",@progbits`: says that the stack holds no code.
    StackNote,
}

impl Program {
    /// Adds a line.
    pub fn push(&mut self, line: impl Into<Line>, span: Span) {
        self.lines.push((line.into(), span));
    }

    /// The instructions, each with its source.
    pub fn code(&self) -> impl Iterator<Item = (Instruction, Span)> {
        self.lines.iter().filter_map(|(line, span)| match line {
            Line::Instruction(instruction) => Some((*instruction, *span)),
            _ => None,
        })
    }
}

impl From<Instruction> for Line {
    fn from(instruction: Instruction) -> Self {
        Self::Instruction(instruction)
    }
}
