//! The one dataflow solver.

use std::collections::BTreeSet;

use rungs_framework::Name;

use super::Cfg;
use crate::quads::{Block, Jump, Routine, Stmt};

/// Which way facts flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the entry on: what has happened.
    Forward,
    /// From the exits back: what is yet to happen.
    Backward,
}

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
}

/// After this many rounds of a loop, what [`Analysis::edge`] has added is widened too.
const PATIENT_ROUNDS: u32 = 8;

/// The fact that flows into each block: at its top going forward, and at its bottom going
/// backward. A block that is never reached has none.
pub fn solve<A: Analysis>(analysis: &A, routine: &Routine, cfg: &Cfg) -> Vec<Option<A::Fact>> {
    let (count, is_forward) = (routine.blocks.len(), A::DIRECTION == Direction::Forward);
    let mut waiting: BTreeSet<usize> = (0..if is_forward { count.min(1) } else { count }).collect();
    let mut facts: Vec<_> =
        (0..count).map(|block| waiting.contains(&block).then(A::Fact::default)).collect();
    let mut rounds = vec![0; count];

    // Blocks are taken in the order of the code, so one loop settles before the next is begun.
    while let Some(from) = if is_forward { waiting.pop_first() } else { waiting.pop_last() } {
        let block = &routine.blocks[from];
        let out = across(analysis, block, facts[from].clone().expect("a waiting block has a fact"));
        let onward: Vec<usize> = if is_forward {
            cfg.successors(from).collect()
        } else {
            cfg.predecessors(from).collect()
        };
        for to in onward {
            let mut new = out.clone();
            if is_forward {
                let looped = facts[to].as_ref().filter(|_| to <= from);
                looped.inspect(|old| analysis.widen(old, &mut new));
                let Some(refined) = analysis.edge(&block.end, routine.blocks[to].label, new) else {
                    continue;
                };
                (new, rounds[from]) = (refined, rounds[from] + u32::from(looped.is_some()));
                looped
                    .filter(|_| rounds[from] > PATIENT_ROUNDS)
                    .inspect(|old| analysis.widen(old, &mut new));
            }
            facts[to].as_ref().inspect(|old| analysis.join(&mut new, old));
            if facts[to].as_ref() != Some(&new) {
                facts[to] = Some(new);
                waiting.insert(to);
            }
        }
    }
    facts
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

/// Carries a fact across a whole block.
pub(super) fn across<A: Analysis>(analysis: &A, block: &Block, mut fact: A::Fact) -> A::Fact {
    if A::DIRECTION == Direction::Forward {
        block.stmts.iter().for_each(|(stmt, _)| analysis.stmt(stmt, &mut fact));
        analysis.jump(&block.end, &mut fact);
    } else {
        analysis.jump(&block.end, &mut fact);
        block.stmts.iter().rev().for_each(|(stmt, _)| analysis.stmt(stmt, &mut fact));
    }
    fact
}
