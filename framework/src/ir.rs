//! What every rung can do: be printed, read back, verified and run.

use std::any::Any;
use std::fmt;

use crate::inspect::{Addresses, Outline};
use crate::{Diagnostic, Machine, Settings, Source, Span, Word};

/// A whole program in one intermediate representation, or in machine code.
///
/// The [`Tree`](crate::Tree) of every [`language!`](crate::language) is one already.
pub trait Ir: Any + Send + Sync {
    /// What the representation is called.
    fn name() -> String
    where
        Self: Sized;

    /// Its productions, if it is a tree language.
    #[doc(hidden)]
    fn grammar_text() -> Option<&'static str>
    where
        Self: Sized,
    {
        None
    }

    /// The program as text.
    fn print(&self) -> Listing;

    /// Reads what [`Ir::print`] wrote. Positions come from [`Source::origin`].
    fn read(source: &Source) -> Result<Self, Diagnostic>
    where
        Self: Sized;

    /// Loads the program into the machine that runs it, or says what is wrong with it.
    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic>;

    /// Says what is wrong with the program, without running it.
    fn verify(&self, word: Word) -> Result<(), Diagnostic> {
        self.start(&Settings::new(word)).map(drop)
    }

    /// Whether it is known to be just the same program as `other`. Then `check` runs only one.
    #[doc(hidden)]
    fn is_same_as(&self, _other: &dyn Ir) -> bool {
        false
    }

    /// Its nodes, each after its parent, if it is a tree. The shrinker cuts along these.
    fn outline(&self) -> Vec<Outline> {
        Vec::new()
    }

    /// How many nodes it has, unless it is machine code. They tell how much memory a pass may need.
    fn nodes(&self) -> usize {
        0
    }

    /// How many instructions it holds, if it is machine code.
    fn instructions(&self) -> Option<usize> {
        None
    }

    /// Where its instructions and labels stand when it runs, if it is machine code.
    fn addresses(&self) -> Option<Addresses> {
        None
    }

    /// The machine's own file, if this is finished machine code.
    fn file(&self, _settings: &Settings) -> Option<Vec<u8>> {
        None
    }

    /// Reads such a file.
    fn from_file(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic>
    where
        Self: Sized,
    {
        Self::read(&Source::new(name, bytes))
    }
}

/// A printed program: its lines, each with the source that it came from.
///
/// It displays without the positions, and with them under `{:#}`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Listing {
    /// The text of each line, and its span or [`Span::NONE`].
    pub lines: Vec<(String, Span)>,
}

impl Listing {
    /// Adds a line.
    pub fn push(&mut self, text: impl Into<String>, span: Span) {
        self.lines.push((text.into(), span));
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MARK_COLUMN: usize = 47;
        self.lines.iter().try_for_each(|(text, span)| {
            if f.alternate() && !span.is_none() {
                writeln!(f, "{text:MARK_COLUMN$} @{}", span.start)
            } else {
                writeln!(f, "{text}")
            }
        })
    }
}
