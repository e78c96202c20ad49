//! Where the instructions of machine code stand.

use std::collections::HashMap;

use crate::{Name, Span};

/// Machine code, without what its instructions do.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Addresses {
    /// The instructions, in the order of their addresses.
    pub instructions: Vec<Placed>,
    /// The address of each label.
    pub labels: HashMap<Name, usize>,
}

/// One instruction of [`Addresses`].
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    /// Its first address.
    pub address: usize,
    /// How many addresses it takes up.
    pub size: usize,
    /// The label that it names, if any.
    pub label: Option<Name>,
    /// The source that it came from.
    pub span: Span,
}

impl Addresses {
    /// Takes instructions in any order. Of two at one address, the later wins.
    pub fn new(mut instructions: Vec<Placed>, labels: HashMap<Name, usize>) -> Self {
        instructions.sort_by_key(|placed| placed.address);
        Self { instructions, labels }
    }

    /// Which of the instructions takes up an address.
    pub fn find(&self, address: usize) -> Option<usize> {
        let index = self.instructions.partition_point(|it| it.address <= address).checked_sub(1)?;
        let Placed { address: first, size, .. } = self.instructions[index];
        (address - first < size).then_some(index)
    }
}
