//! What one word of the interpreter holds.

use crate::Int;

/// The contents of a cell, or an operand.
#[derive(Clone)]
pub enum Datum {
    Int(Int),
    /// Nothing that a program may count on. It may be copied, as any machine's word may.
    Unset(Unset),
    Object(Reference),
    Closure(Reference),
    /// A routine of the outermost scope.
    Function(u32),
    /// In a cell whose variable a closure shares: where that has moved to.
    Shared(Reference),
}

/// A place on the heap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reference(usize);

impl Reference {
    pub fn new(index: usize) -> Self {
        Self(index)
    }

    pub fn index(self) -> usize {
        self.0
    }
}

// The memory budget counts every word as an `Int`.
const _: () = assert!(size_of::<Datum>() == size_of::<Int>());

/// The history of a word that holds nothing, as addresses of instructions.
#[derive(Clone, Copy)]
pub struct Unset {
    /// What took its value away, if it ever had one.
    pub spoiled_at: Option<Address>,
    /// What first fetched it, and so tells which variable it was.
    pub loaded_at: Option<Address>,
}

/// The address of an instruction, in so little room that two fit in a word.
#[derive(Clone, Copy)]
pub struct Address(std::num::NonZeroU32);

/// Why the interpreter is stuck.
#[derive(Clone)]
pub enum Misstep {
    /// An instruction got this, and needed something else.
    Misused(Datum),
    /// A function was called with too many or too few arguments.
    Arguments { wanted: usize, given: usize },
    /// A number broke the rule of the instruction that was to make sure of it.
    Disallowed(Int),
}

impl Datum {
    pub const ZERO: Self = Self::Int(Int::ZERO);
    pub const NEVER_SET: Self = Self::Unset(Unset { spoiled_at: None, loaded_at: None });

    pub fn spoiled_at(address: usize) -> Self {
        Self::Unset(Unset { spoiled_at: Address::new(address), loaded_at: None })
    }

    /// The copy that the instruction at `address` makes.
    #[inline(always)]
    pub fn loaded_at(&self, address: usize) -> Self {
        match *self {
            Self::Unset(unset @ Unset { loaded_at: None, .. }) => {
                Self::Unset(Unset { loaded_at: Address::new(address), ..unset })
            }
            _ => self.clone(),
        }
    }

    /// Where on the heap it leads, if it does.
    pub fn reference(&self) -> Option<Reference> {
        let (Self::Object(place) | Self::Closure(place) | Self::Shared(place)) = self else {
            return None;
        };
        Some(*place)
    }

    /// The number, for an instruction that can do with nothing else.
    #[inline(always)]
    pub fn into_number(self) -> Result<Int, Misstep> {
        match self {
            Self::Int(number) => Ok(number),
            other => Err(Misstep::Misused(other)),
        }
    }
}

impl Address {
    fn new(address: usize) -> Option<Self> {
        u32::try_from(address + 1).ok()?.try_into().ok().map(Self)
    }

    pub fn get(self) -> usize {
        self.0.get() as usize - 1
    }
}
