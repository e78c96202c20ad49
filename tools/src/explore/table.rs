//! Keeps each value once. Rungs are much alike, so this is what keeps a page small.

use std::collections::HashMap;
use std::hash::Hash;

/// Values that are known by their position.
pub struct Table<T>(HashMap<T, usize>);

impl<T: Eq + Hash> Table<T> {
    /// The position of a value, which is added if it is new.
    pub fn add(&mut self, value: T) -> usize {
        let next = self.0.len();
        *self.0.entry(value).or_insert(next)
    }

    /// The values, each at its position.
    pub fn rows(&self) -> Vec<&T> {
        let mut rows: Vec<(&T, &usize)> = self.0.iter().collect();
        rows.sort_unstable_by_key(|&(_, position)| position);
        rows.into_iter().map(|(value, _)| value).collect()
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}
