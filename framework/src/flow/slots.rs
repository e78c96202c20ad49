//! Finds room in memory for variables that have got no register.
//!
//! This is colouring too, but there are as many colours as we like, so it cannot fail.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::{Interference, Variable};

/// A slot for each of `variables`, numbered from 0. Two share one only if they do not interfere.
/// For two kinds of slot, such as a frame's and a root stack's, call this once for each kind.
pub fn slots<V: Variable>(
    interference: &Interference<V>,
    variables: impl IntoIterator<Item = V>,
) -> BTreeMap<V, usize> {
    let mut partners: HashMap<V, Vec<V>> = HashMap::default();
    for &(_, to, from) in &interference.copies {
        partners.entry(to).or_default().push(from);
        partners.entry(from).or_default().push(to);
    }

    let mut slots = BTreeMap::new();
    for variable in variables {
        let slot_of = |other: V| slots.get(&other).copied();
        let taken: HashSet<usize> =
            interference.graph.neighbors(variable).filter_map(slot_of).collect();
        // A copy within one slot vanishes.
        let wished = partners.get(&variable).into_iter().flatten().copied().filter_map(slot_of);
        let slot = wished.chain(0..).find(|slot| !taken.contains(slot));
        slots.insert(variable, slot.expect("the numbers never run out"));
    }
    slots
}
