//! Computes before a loop what would come out the same in every round.
//!
//! ```text
//!                               before.1:
//!                                 %fixed.1 := %c * %c
//! loop.1:                  =>   loop.1:
//!   %t := %c * %c                 %t := %fixed.1
//! ```
//!
//! The loop may be left before it gets there, so only what cannot trap is moved. That leaves out
//! an element of an array, whose check may not have been made yet.

use std::collections::{HashMap, HashSet};

use super::{MOST_HOISTED, Optimisation, Tools};
use crate::analysis::{Loop, Loops};
use crate::quads::{Place, Routine, Stmt, Temp, Value};

/// The pass `hoist-invariants`.
pub fn hoist_invariants() -> Optimisation {
    Optimisation::new(
        "hoist-invariants",
        "Computes before a loop what is the same in every round.",
        |routine, mut tools| {
            for each in Loops::inner_with_preheaders(routine, tools.names).all {
                hoist(routine, &each, &mut tools);
            }
        },
    )
}

fn hoist(routine: &mut Routine, Loop { header, body, spine, .. }: &Loop, tools: &mut Tools) {
    let changes = Changes::of(
        body.iter().flat_map(|&block| &routine.blocks[block].stmts).map(|(stmt, _)| stmt),
    );
    for &block in spine {
        // The temporaries that hold, at this point of the block, a value that has been moved.
        let mut moved: HashMap<Temp, Temp> = HashMap::new();
        for position in 0..routine.blocks[block].stmts.len() {
            let (Stmt::Set(temp, mut value), span) = routine.blocks[block].stmts[position].clone()
            else {
                continue;
            };
            for atom in value.atoms_mut() {
                if let Some(&fixed) = atom.temp().and_then(|temp| moved.get(&temp)) {
                    *atom = fixed.into();
                }
            }
            moved.remove(&temp);
            let has_room = routine.blocks[header - 1].stmts.len() < MOST_HOISTED;
            if has_room && value.is_harmless(tools.word) && changes.spare(&value) {
                let fixed = routine.temp(tools.names.fresh("fixed"));
                routine.blocks[header - 1].stmts.push((Stmt::Set(fixed, value), span));
                routine.blocks[block].stmts[position].0 =
                    Stmt::Set(temp, Value::Copy(fixed.into()));
                moved.insert(temp, fixed);
            }
        }
    }
}

/// What a loop may change.
#[derive(Default)]
struct Changes {
    temps: HashSet<Temp>,
    words: HashSet<(u32, i32)>,
    /// For each level, the lowest offset that is stored to with an index.
    arrays: HashMap<u32, i32>,
    calls: bool,
}

impl Changes {
    fn of<'a>(stmts: impl Iterator<Item = &'a Stmt>) -> Self {
        let mut changes = Self::default();
        for stmt in stmts {
            changes.temps.extend(stmt.defines());
            changes.calls |= stmt.call().is_some();
            match *stmt {
                Stmt::Store(Place { level, offset, index: None, .. }, _) => {
                    _ = changes.words.insert((level, offset))
                }
                Stmt::Store(Place { level, offset, .. }, _) => {
                    changes
                        .arrays
                        .entry(level)
                        .and_modify(|lowest| *lowest = offset.min(*lowest))
                        .or_insert(offset);
                }
                _ => {}
            }
        }
        changes
    }

    /// Whether they leave `value` as it is, and it is worth moving.
    fn spare(&self, value: &Value) -> bool {
        match value {
            Value::Binary(left, _, right) => {
                [left, right].iter().filter_map(|it| it.temp()).all(|it| !self.temps.contains(&it))
            }
            &Value::Load(Place { level, offset, index: None, .. }) => {
                let is_in_array = self.arrays.get(&level).is_some_and(|&lowest| lowest <= offset);
                !self.calls && !is_in_array && !self.words.contains(&(level, offset))
            }
            _ => false,
        }
    }
}
