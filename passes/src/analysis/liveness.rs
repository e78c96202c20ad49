//! A temporary is *live* where some path leads on to a use of it before it is set again.

use std::collections::{BTreeSet, HashMap};

use rungs_framework::Name;

use super::dataflow::across;
use super::{Analysis, Cfg, Direction, solve};
use crate::quads::{Block, Jump, Routine, Stmt, Temp};

/// The temporaries that are live at one point.
pub type Live = BTreeSet<Temp>;

/// The analysis that finds them.
pub struct Liveness;

impl Analysis for Liveness {
    type Fact = Live;
    const DIRECTION: Direction = Direction::Backward;

    fn join(&self, live: &mut Live, other: &Live) {
        live.extend(other);
    }

    fn stmt(&self, stmt: &Stmt, live: &mut Live) {
        if let Some(temp) = stmt.defines() {
            live.remove(&temp);
        }
        live.extend(stmt.uses());
    }

    fn jump(&self, jump: &Jump, live: &mut Live) {
        live.extend(jump.uses());
    }
}

impl Liveness {
    /// What is live after each block.
    pub fn after_blocks(routine: &Routine) -> Vec<Live> {
        solve(&Self, routine, &Cfg::of(routine))
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect()
    }

    /// What is live at each label.
    pub fn before_blocks(routine: &Routine) -> HashMap<Name, Live> {
        let blocks = routine.blocks.iter().zip(Self::after_blocks(routine));
        let at_label = |(block, mut live): (&Block, Live)| {
            across(&Self, block, &mut live);
            (block.label, live)
        };
        blocks.map(at_label).collect()
    }

    /// Shows `visit` each statement, with the position of its block and what is live after it.
    pub fn after_stmts(routine: &Routine, mut visit: impl FnMut(usize, &Stmt, &Live)) {
        for (position, (block, mut live)) in
            routine.blocks.iter().zip(Self::after_blocks(routine)).enumerate()
        {
            Self.jump(&block.end, &mut live);
            for (stmt, _) in block.stmts.iter().rev() {
                visit(position, stmt, &live);
                Self.stmt(stmt, &mut live);
            }
        }
    }
}
