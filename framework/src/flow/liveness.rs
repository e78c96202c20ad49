//! A variable is *live* where some path leads on to a use of it before it is set again.

use std::collections::BTreeSet;

use super::{Analysis, Direction, Routine, Stmt, Variable, solve};

/// The variables that are live at each point of one routine.
pub struct Liveness<'a, V> {
    routine: &'a Routine<V>,
    after_blocks: Vec<BTreeSet<V>>,
}

impl<'a, V: Variable> Liveness<'a, V> {
    /// Finds them.
    pub fn of(routine: &'a Routine<V>) -> Self {
        let facts = solve(&Needed(routine), &routine.cfg());
        Self { routine, after_blocks: facts.into_iter().map(Option::unwrap_or_default).collect() }
    }

    /// What is live at the top of a block.
    pub fn before(&self, block: usize) -> BTreeSet<V> {
        let mut live = self.after(block).clone();
        Needed(self.routine).block(block, &mut live);
        live
    }

    /// What is live at its bottom, after its jump.
    pub fn after(&self, block: usize) -> &BTreeSet<V> {
        &self.after_blocks[block]
    }

    /// Shows `visit` the position of each of a block's statements, from the last to the first, with
    /// what is live after it.
    pub fn after_stmts(&self, block: usize, mut visit: impl FnMut(usize, &BTreeSet<V>)) {
        let mut live = self.after(block).clone();
        let block = &self.routine.blocks[block];
        live.extend(&block.end.uses);
        for (position, stmt) in block.stmts.iter().enumerate().rev() {
            visit(position, &live);
            step_back(stmt, &mut live);
        }
    }
}

struct Needed<'a, V>(&'a Routine<V>);

impl<V: Variable> Analysis for Needed<'_, V> {
    type Fact = BTreeSet<V>;
    const DIRECTION: Direction = Direction::Backward;

    fn join(&self, live: &mut BTreeSet<V>, other: &BTreeSet<V>) {
        live.extend(other);
    }

    fn block(&self, block: usize, live: &mut BTreeSet<V>) {
        let block = &self.0.blocks[block];
        live.extend(&block.end.uses);
        block.stmts.iter().rev().for_each(|stmt| step_back(stmt, live));
    }
}

/// Turns what is live after a statement into what is live before it.
fn step_back<V: Variable>(stmt: &Stmt<V>, live: &mut BTreeSet<V>) {
    for variable in &stmt.defines {
        live.remove(variable);
    }
    live.extend(&stmt.uses);
}
