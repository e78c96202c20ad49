//! What earlier rungs knew of a program's variables, and later ones have lost.

use std::collections::{HashMap, HashSet};

use rungs_framework::inspect::{CallStack, Plan};
use rungs_framework::meaning::Bounds;
use rungs_framework::{Name, Rung, Settings, Word};

use crate::Platform;

/// The value of a slot whose variable has become a temporary.
pub const NOT_KEPT: &str = "not kept here";

pub struct Variables {
    /// The bounds of each array, by the stem of its routine's name and by its own name.
    dimensions: HashMap<(&'static str, Name), Vec<Bounds>>,
    /// For each routine, the offsets whose variables `-O` has taken out of the frame.
    promoted: HashMap<&'static str, HashSet<i64>>,
}

impl Variables {
    pub fn new(rungs: &[Rung], Platform { word, promotes, .. }: Platform) -> Self {
        // Once a program has been checked its names are settled, and its arrays are still whole.
        let checked = rungs.iter().rfind(|rung| rung.pass.checks()).or(rungs.last());
        let mut dimensions = HashMap::new();
        for Plan { routine, slots, .. } in checked.into_iter().flat_map(|it| plans(it, word)) {
            for slot in slots {
                // Until then one name may stand for several variables, and so tells nothing.
                let known = dimensions.entry((routine.stem(), slot.name));
                let known: &mut Vec<_> = known.or_insert_with(|| slot.dimensions.clone());
                if *known != slot.dimensions {
                    known.clear();
                }
            }
        }

        dimensions.retain(|_, bounds| !bounds.is_empty());

        let first = rungs.iter().find(|rung| promotes(&*rung.program));
        let promoted = first.into_iter().flat_map(|rung| plans(rung, word)).map(|plan| {
            let outside = plan.slots.iter().filter(|slot| slot.offset.is_none());
            let temporaries: HashSet<Name> = outside.map(|slot| slot.name).collect();
            let left = plan.slots.iter().filter(|slot| temporaries.contains(&slot.name));
            (plan.routine.as_str(), left.filter_map(|slot| slot.offset).collect())
        });
        Self { dimensions, promoted: promoted.collect() }
    }

    pub fn dimensions(&self, routine: &str, array: &str) -> Option<&[Bounds]> {
        self.dimensions.get(&(Name::from(routine).stem(), array.into())).map(Vec::as_slice)
    }

    /// A temporary may pass through its old slot, but what is there need not be its value.
    pub fn disown_stale_slots(&self, frames: &mut CallStack) {
        for frame in &mut frames.frames {
            let Some(offsets) = self.promoted.get(frame.routine.as_str()) else { continue };
            for cell in &mut frame.cells {
                if cell.offset.is_some_and(|offset| offsets.contains(&offset)) {
                    NOT_KEPT.clone_into(&mut cell.value);
                }
            }
        }
    }
}

/// What a rung says of its routines' frames.
pub fn plans(rung: &Rung, word: Word) -> Vec<Plan> {
    rung.program.start(&Settings::new(word)).map(|machine| machine.plans()).unwrap_or_default()
}
