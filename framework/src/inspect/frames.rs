//! The open calls of a run, as a person would draw them.

use std::ops::Range;

use crate::meaning::Bounds;
use crate::{Int, Name, Span};

/// The frames of a machine at one moment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallStack {
    /// The outermost first. A link is an index here.
    pub frames: Vec<Frame>,
    /// For each level, the frame that the display holds. It is empty if there is no display.
    pub display: Vec<Option<usize>>,
    /// The objects on the heap that the frames lead to. Each has a title such as `#3 object` for its
    /// `routine`, and a cell that refers to it has the value `#3`.
    #[doc(hidden)]
    pub objects: Vec<Frame>,
}

/// What one open call keeps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The name of the routine, or of the place if that is not known.
    pub routine: String,
    /// Its words, in order.
    pub cells: Vec<Cell>,
    /// The frame of the routine in which this one is declared.
    pub static_link: Option<usize>,
    /// The frame of the caller.
    pub dynamic_link: Option<usize>,
}

/// One variable or link of a [`Frame`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Its offset in the frame, once frames have been laid out.
    pub offset: Option<i64>,
    /// The name of the variable, or what the word is for. It may be empty.
    pub name: String,
    /// Its value. A long array is cut short. It is empty if this rung keeps nothing there.
    pub value: String,
    /// The addresses at which [`Machine::word_at`](crate::Machine::word_at) finds all of it.
    pub words: Range<i64>,
}

/// What every frame of one routine holds. A compiler knows this, and a machine does not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The routine.
    pub routine: Name,
    /// The source of the routine as a whole.
    pub span: Span,
    /// The label of its first block, once it has blocks.
    pub first_label: Option<Name>,
    /// How deeply it is nested.
    pub level: usize,
    /// The position in the list of the routine that it is declared in.
    pub parent: Option<usize>,
    /// Its variables, and the words that are reserved for the machine.
    pub slots: Vec<Planned>,
    /// How many words its frame has.
    pub size: usize,
    /// Whether its variables have offsets yet.
    #[doc(hidden)]
    pub laid_out: bool,
    /// Whether its variables start as 0.
    #[doc(hidden)]
    pub zeroed: bool,
    /// The constants that it declares, for as long as the rung has any.
    #[doc(hidden)]
    pub constants: Vec<(Name, Int)>,
    /// Whether it is a function.
    #[doc(hidden)]
    pub returns: bool,
}

/// One slot of a [`Plan`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planned {
    /// The name of the variable, or what the word is reserved for.
    pub name: Name,
    /// Its offset, unless frames have not been laid out or it is kept outside them.
    pub offset: Option<i64>,
    /// How many words it has.
    pub size: usize,
    /// The bounds of an array, for as long as the rung knows them.
    pub dimensions: Vec<Bounds>,
    /// Whether it is the machine's, and not the program's.
    pub reserved: bool,
    /// Whether an argument arrives in it, once frames have been laid out.
    #[doc(hidden)]
    pub parameter: bool,
}

impl Planned {
    pub(crate) fn new(name: Name, offset: Option<i64>, size: usize) -> Self {
        Self { name, offset, size, dimensions: Vec::new(), reserved: false, parameter: false }
    }
}

impl CallStack {
    /// Frames without a display.
    pub fn new(frames: Vec<Frame>) -> Self {
        Self { frames, ..Self::default() }
    }

    /// Adds the objects on the heap.
    #[doc(hidden)]
    pub fn with_objects(self, objects: Vec<Frame>) -> Self {
        Self { objects, ..self }
    }

    /// Adds a display.
    pub fn with_display(self, display: Vec<Option<usize>>) -> Self {
        Self { display, ..self }
    }

    /// The frame at `start`, and then each one that a static link leads to.
    pub fn static_chain(&self, start: usize) -> impl Iterator<Item = usize> {
        // A wrong program's links may run in a circle, but a right one's lead to older frames.
        let next = |&at: &usize| self.frames[at].static_link.filter(|&link| link < at);
        std::iter::successors((start < self.frames.len()).then_some(start), next)
    }
}

impl Frame {
    /// A frame without links.
    pub fn new(routine: impl ToString, cells: Vec<Cell>) -> Self {
        Self { routine: routine.to_string(), cells, static_link: None, dynamic_link: None }
    }

    /// Adds the links.
    pub fn with_links(self, static_link: Option<usize>, dynamic_link: Option<usize>) -> Self {
        Self { static_link, dynamic_link, ..self }
    }
}

impl Cell {
    /// How many words of an array a cell shows.
    const SHOWN: usize = 8;

    /// A cell whose value is given as text.
    pub fn new(offset: Option<i64>, name: impl ToString, value: impl ToString) -> Self {
        Self { offset, name: name.to_string(), value: value.to_string(), words: 0..0 }
    }

    /// A cell that shows what `word` finds at some addresses, with `?` where it finds nothing.
    pub fn read(
        offset: Option<i64>,
        name: impl ToString,
        words: Range<i64>,
        word: impl Fn(i64) -> Option<Int>,
    ) -> Self {
        let value = Self::show(words.clone(), Self::SHOWN, word);
        Self { offset, name: name.to_string(), value, words }
    }

    /// The word at one address, or a list of at `most` so many from several.
    pub fn show(mut words: Range<i64>, most: usize, word: impl Fn(i64) -> Option<Int>) -> String {
        let show = |address| word(address).map_or("?".to_owned(), |word| word.to_string());
        if words.end - words.start == 1 {
            return show(words.start);
        }
        let mut shown: Vec<String> = words.by_ref().take(most).map(show).collect();
        shown.extend(words.next().map(|_| "…".to_owned()));
        format!("[{}]", shown.join(" "))
    }
}
