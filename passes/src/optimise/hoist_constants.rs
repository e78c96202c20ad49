//! Loads the numbers that a loop needs before it starts, for a machine that computes only on registers.
//!
//! ```text
//!                              before.1:
//!                                %k.1 := 10
//! loop.1:                 =>   loop.1:
//!   %q := %n / 10                %q := %n / %k.1
//! ```
//!
//! If registers run short, `allocate` puts the number back.

use std::collections::BTreeMap;

use rungs_framework::{Int, Op};

use super::{MOST_HOISTED, Optimisation};
use crate::analysis::{Loop, Loops};
use crate::quads::{Atom, Stmt, Temp, Value};

/// The pass `hoist-constants`. `is_free` tells whether the machine can take a number as the right
/// operand of an operator at no cost.
pub fn hoist_constants(is_free: fn(Op, &Int) -> bool) -> Optimisation {
    Optimisation::new(
        "hoist-constants",
        "Loads the numbers that a loop needs before it starts.",
        move |routine, tools| {
            let loops = Loops::inner_with_preheaders(routine, tools.names);
            for Loop { header, body, .. } in &loops.all {
                let mut loaded: BTreeMap<Int, Temp> = BTreeMap::new();
                // The blocks of an inner loop have had their turn.
                for &block in
                    body.iter().filter(|&&block| loops.depth[block] == loops.depth[*header])
                {
                    for (stmt, _) in &mut routine.blocks[block].stmts {
                        let Stmt::Set(_, Value::Binary(left, op, right)) = stmt else { continue };
                        for (atom, op) in [(left, op.swapped()), (right, Some(*op))] {
                            let Some(number) =
                                atom.number().filter(|it| !op.is_some_and(|op| is_free(op, it)))
                            else {
                                continue;
                            };
                            if loaded.len() == MOST_HOISTED && !loaded.contains_key(number) {
                                continue;
                            }
                            *atom =
                                Atom::Temp(*loaded.entry(number.clone()).or_insert_with(|| {
                                    routine.temps.push(tools.names.fresh("k"));
                                    Temp(routine.temps.len() - 1)
                                }));
                        }
                    }
                }
                let preheader = &mut routine.blocks[header - 1];
                let load = |(number, temp)| {
                    (Stmt::Set(temp, Value::Copy(Atom::Number(number))), preheader.span)
                };
                preheader.stmts.extend(loaded.into_iter().map(load).collect::<Vec<_>>());
            }
        },
    )
}
