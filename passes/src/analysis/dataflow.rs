//! Dataflow analyses of three-address code, statement by statement.

use rungs_framework::{Name, flow};

use super::widening::Widening;
use super::{Cfg, Direction};
use crate::quads::{Block, Jump, Routine, Stmt};

/// A question about each point of a routine, answered by how each statement changes the answer.
pub trait Analysis {
    /// What is known at one point. The default is what is known where the flow starts.
    type Fact: Clone + Default + PartialEq;

    /// Which way the facts flow.
    const DIRECTION: Direction;

    /// Adds what another path brings to a point where paths meet.
    fn join(&self, fact: &mut Self::Fact, other: &Self::Fact);

    /// Carries a fact across a statement.
    fn stmt(&self, stmt: &Stmt, fact: &mut Self::Fact);

    /// Carries a fact across the end of a block.
    fn jump(&self, _jump: &Jump, _fact: &mut Self::Fact) {}

    /// Going forward: adds what it means that `jump` goes to `target`, or says that it never does.
    fn edge(&self, _jump: &Jump, _target: Name, fact: Self::Fact) -> Option<Self::Fact> {
        Some(fact)
    }

    /// Going forward round a loop: makes a leap, if `new` could creep on from `old` for ever.
    fn widen(&self, _old: &Self::Fact, _new: &mut Self::Fact) {}

    /// Going forward into a very tall nest of loops: makes a fact that is true of any path, so that
    /// no second round is needed.
    fn forget(&self, _fact: &mut Self::Fact) {}
}

/// The fact that flows into each block: at its top going forward, and at its bottom going
/// backward. A block that is never reached has none.
pub fn solve<A: Analysis>(analysis: &A, routine: &Routine, cfg: &Cfg) -> Vec<Option<A::Fact>> {
    let (blocks, widening) = (&routine.blocks[..], Widening::new(cfg));
    flow::solve(&ByBlocks { analysis, blocks, widening }, &cfg.graph)
}

/// Solves a forward analysis, and lets the caller change each statement and each jump that is
/// reached, in the light of what holds just before it.
pub fn rewrite<A: Analysis>(
    analysis: &A,
    routine: &mut Routine,
    mut change_stmt: impl FnMut(&mut Stmt, &A::Fact),
    mut change_jump: impl FnMut(&mut Jump, &A::Fact),
) {
    assert_eq!(
        A::DIRECTION,
        Direction::Forward,
        "only a forward analysis knows what holds before a statement"
    );
    let facts = solve(analysis, routine, &Cfg::of(routine));
    for (block, fact) in routine.blocks.iter_mut().zip(facts) {
        let Some(mut fact) = fact else { continue };
        for (stmt, _) in &mut block.stmts {
            let analysed = stmt.clone();
            change_stmt(stmt, &fact);
            analysis.stmt(&analysed, &mut fact);
        }
        change_jump(&mut block.end, &fact);
    }
}

/// An analysis of one routine, as the solver sees it.
struct ByBlocks<'a, A> {
    analysis: &'a A,
    blocks: &'a [Block],
    widening: Widening,
}

impl<A: Analysis> flow::Analysis for ByBlocks<'_, A> {
    type Fact = A::Fact;
    const DIRECTION: Direction = A::DIRECTION;

    fn join(&self, fact: &mut A::Fact, other: &A::Fact) {
        self.analysis.join(fact, other);
    }

    fn block(&self, block: usize, fact: &mut A::Fact) {
        across(self.analysis, &self.blocks[block], fact);
    }

    fn edge(
        &self,
        from: usize,
        to: usize,
        fact: A::Fact,
        known: Option<&A::Fact>,
    ) -> Option<A::Fact> {
        if A::DIRECTION == Direction::Backward {
            return Some(fact);
        }
        let jump = |fact| self.analysis.edge(&self.blocks[from].end, self.blocks[to].label, fact);
        let mut fact = match known {
            // Every loop has a jump that does not go down the page.
            Some(old) if to <= from => {
                self.widening.go_back(from, fact, |new| self.analysis.widen(old, new), jump)?
            }
            _ => jump(fact)?,
        };
        if self.widening.starts_tall_nest(to) {
            self.analysis.forget(&mut fact);
        }
        Some(fact)
    }
}

/// Carries a fact across a whole block.
pub(super) fn across<A: Analysis>(analysis: &A, block: &Block, fact: &mut A::Fact) {
    if A::DIRECTION == Direction::Forward {
        block.stmts.iter().for_each(|(stmt, _)| analysis.stmt(stmt, fact));
        analysis.jump(&block.end, fact);
    } else {
        analysis.jump(&block.end, fact);
        block.stmts.iter().rev().for_each(|(stmt, _)| analysis.stmt(stmt, fact));
    }
}
