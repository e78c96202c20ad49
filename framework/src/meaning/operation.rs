//! What a primitive's Rust function is given, and what it gives.

use std::rc::Rc;

use crate::{Int, Io, Stop, Word};

/// What a primitive is given each time that it runs.
#[non_exhaustive]
pub struct Primitive<'a, 'io> {
    /// The values of its operands.
    pub operands: &'a [Int],
    /// The target's integers.
    pub word: Word,
    /// The size that a heap is to have at first, if the user or the checker asks for one.
    pub heap_bytes: Option<usize>,
    /// The program's input and output.
    pub io: &'a mut Io<'io>,
}

pub type Operation = Rc<dyn Fn(Primitive) -> Result<Int, Stop>>;
