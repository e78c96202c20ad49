//! The interference graph.

use std::collections::BTreeSet;

use foldhash::fast::RandomState;
use petgraph::graphmap::UnGraphMap;

use super::{Liveness, Routine, Stmt, Variable};

/// Which variables cannot share a register.
#[non_exhaustive]
pub struct Interference<V> {
    /// Two are joined if one is set while the other is live.
    pub graph: UnGraphMap<V, (), RandomState>,
    /// Each copy to one variable from another, after its block. It vanishes if they do share.
    pub copies: Vec<(usize, V, V)>,
}

impl<V: Variable> Interference<V> {
    /// The graph of a routine, with a node for each variable that its code names.
    pub fn of(routine: &Routine<V>) -> Self {
        let mut all = Self { graph: UnGraphMap::default(), copies: Vec::new() };
        let stmts = routine.blocks.iter().flat_map(|block| &block.stmts);
        let jumps = routine.blocks.iter().map(|block| &block.end);
        for &used in stmts.flat_map(|stmt| &stmt.uses).chain(jumps.flat_map(|jump| &jump.uses)) {
            all.graph.add_node(used);
        }

        let liveness = Liveness::of(routine);
        for (block, code) in routine.blocks.iter().enumerate() {
            liveness.after_stmts(block, |stmt, live| all.add(block, &code.stmts[stmt], live));
        }
        if !routine.blocks.is_empty() {
            let caller = Stmt::new([], routine.parameters.iter().copied());
            all.add(0, &caller, &liveness.before(0));
        }
        all
    }

    fn add(&mut self, block: usize, stmt: &Stmt<V>, live_after: &BTreeSet<V>) {
        for &set in &stmt.defines {
            self.graph.add_node(set);
            self.copies.extend(stmt.source.map(|source| (block, set, source)));
            // After a copy the two are equal, so that alone does not keep them apart.
            for &other in live_after.iter().filter(|&&it| it != set && Some(it) != stmt.source) {
                self.graph.add_edge(set, other, ());
            }
        }
    }
}
