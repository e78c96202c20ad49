//! The word, the budget and the size with which a machine starts.

use crate::{Exhausted, Int, Stop, Word, room};

/// What a machine is told when it loads a program.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The target's word, with which an interpreter computes.
    pub word: Word,
    /// The bytes of the host's memory that the program's data may take.
    pub max_memory: usize,
    /// The words of memory to give a machine that can be sized.
    pub memory_words: Option<usize>,
    /// The bytes that a heap which grows has at first, unless that is left to the program. With 0,
    /// a collector that is built in frees only what it is asked for.
    pub heap_bytes: Option<usize>,
    /// How to run, on a machine that has more than one way.
    pub engine: Engine,
    /// Whether an interpreter gets stuck on an operand of `&` or `|` that is neither 0 nor 1.
    pub(crate) strict_truths: bool,
    /// Whether it gets stuck on an index that leaves its array, though not its frame.
    pub(crate) strict_indexes: bool,
}

/// A way to run a machine's code. Nothing but the speed tells one from another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// One instruction at a time.
    Interpret,
    /// Translated into the host's own code where that pays. If it cannot be, it is interpreted.
    #[default]
    Native,
}

impl Settings {
    /// The usual settings: a budget of 1 GiB, and each machine at its own size.
    pub fn new(word: Word) -> Self {
        Self {
            word,
            max_memory: 1 << 30,
            memory_words: None,
            heap_bytes: None,
            engine: Engine::default(),
            strict_truths: false,
            strict_indexes: false,
        }
    }

    /// Holds `bytes` of data against the memory budget, and against what the system would give.
    #[inline]
    pub fn afford(&self, bytes: usize) -> Result<(), Stop> {
        let fits = bytes <= self.max_memory && room::may_grow_to(bytes);
        if fits { Ok(()) } else { Err(Exhausted::Memory.into()) }
    }

    /// The same for so many [`Int`]s, and for what large ones have taken since
    /// [`Int::heap_bytes`] gave `heap_at_start`.
    #[inline]
    pub fn afford_integers(&self, count: usize, heap_at_start: isize) -> Result<(), Stop> {
        let heap = (Int::heap_bytes() - heap_at_start).max(0) as usize;
        self.afford(count.saturating_mul(size_of::<Int>()).saturating_add(heap))
    }
}
