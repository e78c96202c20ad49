//! What a tree holds, known without walking it, so that a walk can pass over the rest.

/// A set of productions or of nonterminals. In a language with more than 64, some share a bit, so
/// it may seem to hold one that it does not. That costs only time.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Numbers(u64);

impl Numbers {
    /// Every number.
    pub const ALL: Self = Self(u64::MAX);

    /// The set of these numbers.
    pub fn of(numbers: &[usize]) -> Self {
        let mut set = Self::default();
        numbers.iter().for_each(|&number| set.insert(number));
        set
    }

    #[inline]
    pub(crate) fn insert(&mut self, number: usize) {
        self.0 |= 1 << (number % 64);
    }

    #[inline]
    pub(crate) fn contains(self, number: usize) -> bool {
        self.0 & (1 << (number % 64)) != 0
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
