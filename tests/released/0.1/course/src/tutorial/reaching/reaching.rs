//! A definition *reaches* a point if some path leads there on which its temporary is not set again.

use std::collections::BTreeSet;

use rungs::passes::analysis::{Analysis, Direction};
use rungs::passes::quads::{Routine, Stmt};

/// The analysis. A definition is known by its position in this list.
pub struct Reaching(pub Vec<Stmt>);

impl Reaching {
    pub fn new(routine: &Routine) -> Self {
        Self(routine.stmts().filter(|stmt| stmt.defines().is_some()).cloned().collect())
    }
}

impl Analysis for Reaching {
    type Fact = BTreeSet<usize>;
    const DIRECTION: Direction = Direction::Forward;

    fn join(&self, reaching: &mut Self::Fact, other: &Self::Fact) {
        reaching.extend(other);
    }

    fn stmt(&self, stmt: &Stmt, reaching: &mut Self::Fact) {
        let Some(temp) = stmt.defines() else { return };
        reaching.retain(|&old| self.0[old].defines() != Some(temp));
        reaching.extend(self.0.iter().position(|definition| definition == stmt));
    }
}
