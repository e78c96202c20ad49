//! Which nonterminals stand below which, so that a search can pass over the rest.

/// A set of nonterminals. In a language with more than 64, some share a bit, so it may seem to hold
/// one that it does not. That costs only time.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Kinds(u64);

impl Kinds {
    pub const ALL: Self = Self(u64::MAX);

    pub fn only(kind: usize) -> Self {
        Self(1 << (kind % 64))
    }

    pub fn insert(&mut self, kind: usize) {
        self.0 |= Self::only(kind).0;
    }

    pub fn contains(self, kind: usize) -> bool {
        self.meets(Self::only(kind))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
