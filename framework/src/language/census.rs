//! What a tree holds, known without walking it, so that a walk can pass over the rest.

use super::store::Stores;
use crate::{Id, Language, Node, Tree};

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

    fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl<L: Language> Tree<L> {
    /// Whether some node of type `N` is one of these productions.
    pub(crate) fn holds<N: Node<Language = L>>(&self, productions: Numbers) -> bool {
        N::store(&self.stores).productions.meets(productions)
    }

    /// These nonterminals, and those whose nodes have one of them somewhere below.
    pub(crate) fn above(&self, mut kinds: Numbers) -> Numbers {
        loop {
            let before = kinds;
            for kind in 0..L::GRAMMAR.nonterminals.len() {
                if self.stores.of(kind).below().meets(kinds) {
                    kinds.insert(kind);
                }
            }
            if kinds == before {
                return kinds;
            }
        }
    }

    /// The nodes of [`Tree::all`], found without entering what cannot hold one.
    pub(crate) fn search<N: Node<Language = L>>(
        &self,
        top: &Id<impl Node<Language = L>>,
    ) -> Vec<Id<N>> {
        let leading = self.above(Numbers::of(&[N::KIND]));
        let (mut found, mut waiting) = (Vec::new(), vec![top.erase()]);
        while let Some(id) = waiting.pop() {
            found.extend(Id::restore(id));
            let first = waiting.len();
            self.stores.of(id.kind).children(id.index, &mut |child| {
                waiting.extend(leading.contains(child.kind).then_some(child))
            });
            waiting[first..].reverse();
        }
        found
    }
}
