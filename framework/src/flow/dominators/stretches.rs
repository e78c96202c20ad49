//! Tells in one step whether one node of a tree is above another.
//!
//! To climb from the lower would do, but a routine's dominator tree may be as deep as the routine
//! is long. So each node gets a stretch of numbers, and its children share that out among them.
//!
//! ```text
//!        a 0..4
//!       /      \
//!   b 1..2    c 2..4
//!               |
//!             d 3..4
//! ```

use std::ops::Range;

/// The stretch of each node. One that is not in the tree has an empty one.
#[derive(Default)]
pub struct Stretches(Vec<Range<usize>>);

impl Stretches {
    /// `upward` has each node of the tree before its parent.
    pub fn of(parents: &[Option<usize>], upward: &[usize]) -> Self {
        let mut sizes = vec![1; parents.len()];
        for &node in upward {
            if let Some(parent) = parents[node] {
                sizes[parent] += sizes[node];
            }
        }

        // A node keeps the first number of its stretch for itself.
        let (mut stretches, mut first_free) = (vec![0..0; parents.len()], vec![0; parents.len()]);
        for &node in upward.iter().rev() {
            let mut start = 0;
            if let Some(parent) = parents[node] {
                start = first_free[parent];
                first_free[parent] += sizes[node];
            }
            stretches[node] = start..start + sizes[node];
            first_free[node] = start + 1;
        }
        Self(stretches)
    }

    /// Whether `one` is `other`, or above it. `other` must be in the tree.
    pub fn is_above(&self, one: usize, other: usize) -> bool {
        self.0[one].contains(&self.0[other].start)
    }
}
