//! Drops each statement whose only effect is a value that nothing needs.
//!
//! ```text
//! %a := %x + 1
//! %b := %x / %y     =>     %b := %x / %y      which may trap
//! write %x                 write %x
//! ```

use rungs_framework::Word;

use super::Optimisation;
use crate::analysis::{Analysis, Cfg, Direction, Live, Liveness, solve};
use crate::quads::{Jump, Stmt, Value};

/// The pass `dead-code`.
pub fn dead_code() -> Optimisation {
    Optimisation::new(
        "dead-code",
        "Drops statements whose value nothing needs.",
        |routine, tools| {
            let needed = Needed(tools.word);
            let after_blocks = solve(&needed, routine, &Cfg::of(routine));
            for (block, live) in routine.blocks.iter_mut().zip(after_blocks) {
                let mut live = live.unwrap_or_default();
                needed.jump(&block.end, &mut live);
                block.stmts.reverse();
                block.stmts.retain(|(stmt, _)| {
                    let keeps = !needed.is_dead(stmt, &live);
                    needed.stmt(stmt, &mut live);
                    keeps
                });
                block.stmts.reverse();
            }
        },
    )
}

/// Liveness in which a dead statement's operands do not count. So a whole chain of dead statements
/// goes at once, and so does a counter that only feeds itself.
struct Needed(Word);

impl Needed {
    fn is_dead(&self, stmt: &Stmt, live: &Live) -> bool {
        let Stmt::Set(temp, value) = stmt else { return false };
        (!live.contains(temp) && value.is_harmless(self.0)) || *value == Value::Copy((*temp).into())
    }
}

impl Analysis for Needed {
    type Fact = Live;
    const DIRECTION: Direction = Direction::Backward;

    fn join(&self, live: &mut Live, other: &Live) {
        Liveness.join(live, other);
    }

    fn stmt(&self, stmt: &Stmt, live: &mut Live) {
        if !self.is_dead(stmt, live) {
            Liveness.stmt(stmt, live);
        }
    }

    fn jump(&self, jump: &Jump, live: &mut Live) {
        Liveness.jump(jump, live);
    }
}
