//! Places in a source file.

use std::fmt;

/// A line and a column, both from 1. A column counts characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1.
    pub column: u32,
}

/// The stretch of source that a node or an instruction came from.
///
/// It holds lines and columns rather than offsets, so that it still means something in a dump,
/// where the source is not at hand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first character.
    pub start: Position,
    /// Just past the last character.
    pub end: Position,
}

impl Span {
    /// The span of code that no source stands for.
    pub const NONE: Self = Self::at(Position { line: 0, column: 0 });

    /// The empty span at one position.
    pub const fn at(position: Position) -> Self {
        Self { start: position, end: position }
    }

    /// Whether this is [`Span::NONE`].
    pub fn is_none(self) -> bool {
        self.start.line == 0
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
