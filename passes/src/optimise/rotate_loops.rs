//! Moves a loop's test to its bottom, which saves a jump in every round.
//!
//! ```text
//! loop.1:                                     loop.1:
//!   if %i < %n goto body.1 else done.1          if %i < %n goto body.1 else done.1
//! body.1:                                =>   body.1:
//!   …                                           …
//!   goto loop.1                                 if %i < %n goto body.1 else done.1
//! ```
//!
//! The old test now runs only once, and the body has become the loop's header.

use super::Optimisation;
use crate::analysis::{Cfg, Loop, Loops};
use crate::quads::Jump;

/// A longer test is not worth its copy.
const LONGEST_TEST: usize = 10;

/// The pass `rotate-loops`.
pub fn rotate_loops() -> Optimisation {
    Optimisation::new("rotate-loops", "Copies a loop's test to its bottom.", |routine, _| {
        let cfg = Cfg::of(routine);
        for Loop { header, latches, body, .. } in Loops::inner(&cfg).all {
            let test = &routine.blocks[header];
            let can_leave = cfg.successors(header).any(|next| !body.contains(&next));
            if !can_leave || test.stmts.len() > LONGEST_TEST {
                continue;
            }
            let test = test.clone();
            for latch in latches {
                let latch = &mut routine.blocks[latch];
                if latch.end == Jump::Goto(test.label) {
                    latch.stmts.extend(test.stmts.iter().cloned());
                    (latch.end, latch.span) = (test.end.clone(), test.span);
                }
            }
        }
    })
}
