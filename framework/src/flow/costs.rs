//! What it costs not to be in a register.

use foldhash::HashMap;

use super::{Loops, Routine, Variable};

/// A guess at how often each block of a routine runs, and so how often each variable is named.
pub struct Costs<V> {
    blocks: Vec<u64>,
    variables: HashMap<V, u64>,
}

impl<V: Variable> Costs<V> {
    /// Counts each use and each definition, eight times over for each loop around it.
    pub fn of(routine: &Routine<V>) -> Self {
        let depths = Loops::inner(&routine.cfg()).depth;
        let blocks: Vec<u64> = depths.into_iter().map(Loops::weight).collect();
        let mut variables: HashMap<V, u64> = routine.parameters.iter().map(|&it| (it, 1)).collect();
        for (block, weight) in routine.blocks.iter().zip(&blocks) {
            let named = block.stmts.iter().flat_map(|stmt| stmt.uses.iter().chain(&stmt.defines));
            for &variable in named.chain(&block.end.uses) {
                *variables.entry(variable).or_default() += weight;
            }
        }
        Self { blocks, variables }
    }

    /// About how many more instructions would run if `variable` were spilled. One that the routine
    /// did not have then has no price, and is never spilled. That suits those that a spill makes:
    /// to spill them would only make the same again.
    pub fn of_spilling(&self, variable: V) -> Option<u64> {
        self.variables.get(&variable).copied()
    }

    /// The same for a copy in this block that does not vanish.
    pub(super) fn of_copying_in(&self, block: usize) -> u64 {
        self.blocks.get(block).copied().unwrap_or(1)
    }
}
