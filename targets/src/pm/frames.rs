//! PM's frames. The display holds the newest frame of each lexical level.
//!
//! ```text
//!                  operands that wait
//!        0 … M-1   the variables, with those of inner blocks     ← display[level]
//!             -1   what display[level] held before
//!      -N-1 … -2   the arguments
//!           -N-2   the return address
//!           -N-3   the result, which a procedure has too
//! ```

use rungs_framework::inspect::Plan;
use rungs_framework::{Machine, Rung};
use rungs_passes::FramePart::{Origin, Parameters, Reserved};
use rungs_passes::ir::flat::{self, Slot};
use rungs_passes::{Convention, Frames};

use crate::{FrameMap, Leads};

/// PM's frames. Nothing calls the main program, and `%RESERVE` zeroes the variables.
pub const FRAMES: Frames = Frames {
    main: Convention { parts: &[Reserved("saved display entry"), Origin(0)], zeroed: true },
    routine: Convention {
        parts: &[
            Reserved("result"),
            Reserved("return address"),
            Parameters,
            Reserved("saved display entry"),
            Origin(0),
        ],
        zeroed: true,
    },
};

/// What a routine's own code must know of its frame.
pub struct Measures {
    /// How many arguments it drops on return.
    pub parameters: i16,
    /// How many words it reserves.
    pub variables: i16,
    /// The offset of its result.
    pub result: i16,
}

impl Measures {
    /// Measures a frame, unless its slots are not where [`FRAMES`] puts them.
    pub fn of(tree: &flat::Tree, routine: &flat::Routine) -> Option<Self> {
        let frame = &tree[&routine.frame];
        let (mut parameters, mut lowest) = (Vec::new(), None::<i32>);
        for slot in &frame.slots {
            let offset = match tree[slot] {
                Slot::Var { offset: ..0, .. } | Slot::Array { offset: ..0, .. } => return None,
                Slot::Parameter { offset, .. } => *parameters.push_mut(offset),
                Slot::Var { offset, .. }
                | Slot::Array { offset, .. }
                | Slot::Reserved { offset, .. } => offset,
            };
            lowest = Some(lowest.map_or(offset, |lowest| lowest.min(offset)));
        }
        let convention = if routine.parent.is_some() { FRAMES.routine } else { FRAMES.main };
        let (count, first) = (parameters.len(), convention.first_offset(parameters.len()));
        let is_standard = lowest == Some(first) && parameters.into_iter().eq(-1 - count as i32..-1);
        // A frame in which these do not fit a word is refused for its size.
        is_standard.then(|| Self {
            parameters: count as i16,
            variables: (first + frame.size as i32).max(0) as i16,
            result: first as i16,
        })
    }
}

/// Finds PM's frames for a debugger.
pub fn frame_map(_: &[Rung]) -> Option<Box<dyn FrameMap>> {
    Some(Box::new(Map))
}

struct Map;

impl FrameMap for Map {
    fn pointer(&self, plan: &Plan, machine: &dyn Machine) -> Option<i64> {
        machine.register(plan.level)?.to()
    }

    fn static_link(&self, _: &Plan, _: i64, _: &dyn Machine) -> Leads {
        Leads::Nowhere
    }

    fn display(&self, machine: &dyn Machine) -> Vec<Option<i64>> {
        (0..).map_while(|level| machine.register(level)).map(|entry| entry.to()).collect()
    }
}
