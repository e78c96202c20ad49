//! Keeps the analyses linear in the size of a function.
//!
//! If *n* variables are live together, their graph has *n*² edges, though only a few can get a
//! register. So some are left out beforehand, and get a slot each. Any choice of them is right.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use rungs_machines::x86::{Operand, Variable};

use super::Function;

/// How many variables may be in use at one place.
const MOST: usize = 64;

/// The variables to leave out. One counts as in use from the first line that names it to the last.
/// Where too many are, out goes the one that would stay the longest.
pub fn crowded_out(function: &Function) -> HashSet<Variable> {
    let mentions =
        function.instructions().flat_map(|it| it.operands()).filter_map(Operand::variable);
    let mentions: Vec<Variable> = mentions.collect();
    let last: HashMap<Variable, usize> = mentions.iter().copied().zip(0..).collect();

    let (mut ends, mut out) = (BTreeSet::new(), HashSet::default());
    for (position, variable) in mentions.iter().enumerate() {
        if !out.contains(variable) {
            ends.insert(last[variable]);
        }
        ends.remove(&position);
        if ends.len() > MOST {
            out.extend(ends.pop_last().map(|end| mentions[end]));
        }
    }
    out
}
