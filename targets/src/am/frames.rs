//! The frame that AM's `CALL` builds.

use rungs_framework::inspect::Plan;
use rungs_framework::{Machine, Rung};
use rungs_passes::FramePart::{Origin, Parameters, Reserved};
use rungs_passes::{Convention, Frames};

use crate::{FrameMap, Leads};

/// The cells of a frame that are not variables.
pub const RESERVED: usize = 3;
/// The offsets of the links. Each holds its distance from the first cell of another frame.
const STATIC_LINK: i64 = -2;
const DYNAMIC_LINK: i64 = -1;

const FRAME: Convention = Convention {
    parts: &[
        Reserved("static link"),
        Reserved("dynamic link"),
        Reserved("return address"),
        Origin(1),
        Parameters,
    ],
    zeroed: true,
};

/// AM's frames. The main program is called like any procedure.
pub const FRAMES: Frames = Frames { main: FRAME, routine: FRAME };

/// Finds AM's frames for a debugger.
pub fn frame_map(_: &[Rung]) -> Option<Box<dyn FrameMap>> {
    Some(Box::new(Map))
}

struct Map;

impl FrameMap for Map {
    fn pointer(&self, plan: &Plan, machine: &dyn Machine) -> Option<i64> {
        let height = match plan.parent {
            // Only the in/out frame lists no links, and it lies at the bottom of the stack.
            None if plan.slots.iter().all(|slot| !slot.reserved) => plan.slots.len() + RESERVED,
            _ => machine.register(0)?.to()?,
        };
        Some(RESERVED as i64 - height as i64)
    }

    fn static_link(&self, _: &Plan, pointer: i64, machine: &dyn Machine) -> Leads {
        Leads::stored(machine, pointer + STATIC_LINK, pointer)
    }

    fn dynamic_link(&self, _: &Plan, pointer: i64, machine: &dyn Machine) -> Leads {
        Leads::stored(machine, pointer + DYNAMIC_LINK, pointer + DYNAMIC_LINK - STATIC_LINK)
    }
}
