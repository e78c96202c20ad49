//! Drops each store into a frame that is overwritten before anything can load it.
//!
//! ```text
//! x[0:1] := 0
//! y[0:2] := %a     =>     y[0:2] := %a
//! x[0:1] := %b            x[0:1] := %b
//! ```
//!
//! A routine's own frame is gone when it returns, so its last stores there are dead too.

use super::Optimisation;
use crate::quads::{Jump, Place, Stmt};

/// Forgetting a store is always safe, and keeps the time linear.
const REMEMBERED: usize = 32;

/// The pass `dead-stores`.
pub fn dead_stores() -> Optimisation {
    Optimisation::new("dead-stores", "Drops stores that nothing can load.", |routine, _| {
        for block in &mut routine.blocks {
            let mut frame_ends = matches!(block.end, Jump::Return(_));
            let mut overwritten: Vec<Place> = Vec::new();
            block.stmts.reverse();
            block.stmts.retain(|(stmt, _)| {
                if let Stmt::Store(place, _) = stmt {
                    if (frame_ends && place.level == routine.frame.level)
                        || overwritten.contains(place)
                    {
                        return false;
                    }
                    overwritten.extend(
                        (place.index.is_none() && overwritten.len() < REMEMBERED)
                            .then(|| place.clone()),
                    );
                }
                overwritten.retain(|place| {
                    stmt.call().is_none() && !stmt.loads().any(|load| load.may_be(place))
                });
                frame_ends &= stmt.call().is_none() && stmt.loads().next().is_none();
                true
            });
            block.stmts.reverse();
        }
    })
}
