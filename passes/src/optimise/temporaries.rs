//! Takes variables out of their frames, where only their own routine can reach them.
//!
//! ```text
//! x[1:4] := x[1:4] + n[1:3]   =>   %n := n[1:3]      at the entry, for a parameter
//!                                  %x := %x + %n
//! ```
//!
//! A call cannot change a temporary, so all that later passes learn about one survives calls. A
//! variable that a nested routine names, or that shares its word with an array, stays where it is.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use rungs_framework::{Cx, Name, pass};

use crate::ir::flat::{self, Place, Slot};
use crate::ir::{Contents, promoted};

/// An analysis takes time for each temporary in each block. So that the whole stays linear, only
/// so many of a routine's variables are taken out: those that it names most often.
const MOST: usize = 64;

/// The pass `temporaries`.
#[derive(Clone, Default)]
pub struct Temporaries {
    /// The words that a nested routine names, by their routine and their offset.
    reached: HashSet<(Name, i32)>,
    /// For each routine, the offsets to which some code adds an index.
    indexed: HashSet<(Name, i32)>,
    level: u32,
    chosen: BTreeMap<i32, Name>,
}

/// Turns the variables that only their own routine can reach into temporaries.
#[pass("temporaries", flat => promoted)]
impl Temporaries {
    fn program(&mut self, cx: &Cx, program: &flat::ProgramId) -> promoted::ProgramId {
        let parents: HashMap<_, _> =
            cx[program].routines.iter().map(|id| (cx[id].name, cx[id].parent)).collect();
        for routine in &cx[program].routines {
            let around: Vec<Name> =
                std::iter::successors(Some(cx[routine].name), |name| parents[name]).collect();
            for place in &cx.input().all(routine) {
                let (Place::Variable { level, offset, .. } | Place::Element { level, offset, .. }) =
                    cx[place];
                let Some(&owner) = around.get((cx[&cx[routine].frame].level - level) as usize)
                else {
                    continue;
                };
                if matches!(cx[place], Place::Element { .. }) {
                    self.indexed.insert((owner, offset));
                } else if owner != around[0] {
                    self.reached.insert((owner, offset));
                }
            }
        }
        match &cx[program] {}
    }

    fn routine(&mut self, cx: &Cx, routine: &flat::RoutineId) -> promoted::RoutineId {
        let flat::Routine { kind, name, parent, frame, blocks } = &cx[routine];
        self.level = cx[frame].level;
        self.chosen = self.choose(cx, routine);

        // A temporary starts unset, so it must be given what its word would have held.
        let is_parameter = |offset: i32| {
            cx[frame]
                .slots
                .iter()
                .any(|it| matches!(cx[it], Slot::Parameter { offset: at, .. } if at == offset))
        };
        let starts = self.chosen.iter().filter_map(|(&offset, name)| match cx[frame].contents {
            _ if is_parameter(offset) => {
                Some(cx.assign(cx.temporary(name), cx.load(cx.variable(name, self.level, offset))))
            }
            Contents::Zeroed => Some(cx.assign(cx.temporary(name), cx.number(0))),
            Contents::Dirty => None,
        });
        let start = blocks
            .first()
            .map(|first| cx.block(cx.fresh("start"), starts, cx.goto(cx[first].label)));
        let blocks: Vec<_> =
            start.into_iter().chain(blocks.iter().map(|block| self.block(cx, block))).collect();
        cx.routine(*kind, name, *parent, self.frame(cx, frame), blocks)
    }

    fn place(&mut self, cx: &Cx, place: &flat::PlaceId) -> promoted::PlaceId {
        match &cx[place] {
            Place::Variable { level, offset, .. }
                if *level == self.level
                    && let Some(name) = self.chosen.get(offset) =>
            {
                cx.temporary(name)
            }
        }
    }

    /// The offsets to take out, each with the name of the first variable that lies there.
    fn choose(&self, cx: &Cx, routine: &flat::RoutineId) -> BTreeMap<i32, Name> {
        let (owner, slots) = (cx[routine].name, &cx[&cx[routine].frame].slots);
        let (mut names, mut arrays) = (HashMap::new(), Vec::new());
        for slot in slots {
            match cx[slot] {
                Slot::Parameter { offset, name } | Slot::Var { offset, name } => {
                    _ = names.entry(offset).or_insert(name)
                }
                Slot::Array { offset, size, .. } if self.indexed.contains(&(owner, offset)) => {
                    arrays.push(offset..offset + size as i32)
                }
                Slot::Array { .. } | Slot::Reserved { .. } => {}
            }
        }
        let mut mentions: HashMap<i32, usize> = HashMap::new();
        for place in &cx.input().all(routine) {
            if let Place::Variable { level, offset, .. } = cx[place]
                && level == self.level
            {
                *mentions.entry(offset).or_default() += 1;
            }
        }
        let mut offsets: Vec<i32> =
            mentions.keys().copied().filter(|offset| names.contains_key(offset)).collect();
        offsets.sort_by_key(|offset| (Reverse(mentions[offset]), *offset));
        let is_private = |offset: &i32| {
            let word = (owner, *offset);
            !self.reached.contains(&word)
                && !self.indexed.contains(&word)
                && !arrays.iter().any(|it| it.contains(offset))
        };
        offsets
            .into_iter()
            .filter(is_private)
            .take(MOST)
            .map(|offset| (offset, names[&offset]))
            .collect()
    }
}
