//! How a generated case makes one result of its children's.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

/// A result that a generated case can put together: it starts with the default, and gathers each
/// child's in turn.
///
/// Lists are joined, sets and maps are united, counts are added, and a `bool` says whether it
/// holds for any child.
#[diagnostic::on_unimplemented(
    message = "a generated case cannot put together the `{Self}` of each child",
    note = "implement `rungs::Gather` for it, or write every case of this method"
)]
pub trait Gather: Default {
    /// Takes in the result of the next child.
    fn gather(&mut self, next: Self);
}

impl Gather for () {
    fn gather(&mut self, (): ()) {}
}

impl Gather for bool {
    fn gather(&mut self, next: bool) {
        *self |= next;
    }
}

impl Gather for usize {
    fn gather(&mut self, next: usize) {
        *self += next;
    }
}

impl<A: Gather, B: Gather> Gather for (A, B) {
    fn gather(&mut self, (first, second): Self) {
        self.0.gather(first);
        self.1.gather(second);
    }
}

/// The first child's collection is taken as it is, so a long chain does not copy it at each link.
macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty;)*) => {$(
        impl<$($generics)*> Gather for $collection {
            fn gather(&mut self, next: Self) {
                if self.is_empty() { *self = next } else { self.extend(next) }
            }
        }
    )*};
}

collections! {
    [T] Vec<T>;
    [T: Ord] BTreeSet<T>;
    [K: Ord, V] BTreeMap<K, V>;
    [T: Eq + Hash, S: BuildHasher + Default] HashSet<T, S>;
    [K: Eq + Hash, V, S: BuildHasher + Default] HashMap<K, V, S>;
}
