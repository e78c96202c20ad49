//! How a debugger finds a target's frames in its machine.

use super::Plan;
use crate::Machine;

/// Where a target's code keeps its frames. The machine offers only its registers and its words.
///
/// A target without one can still be stepped through, and its open calls have their names. But its
/// variables have no values.
pub trait FrameMap {
    /// What identifies the frame of the routine whose own statements are about to run. That is
    /// usually the address of its offset 0.
    fn pointer(&self, plan: &Plan, machine: &dyn Machine) -> Option<i64>;

    /// The address of the word at an offset of a frame, unless the code keeps nothing there.
    fn address(&self, _plan: &Plan, pointer: i64, offset: i64) -> Option<i64> {
        pointer.checked_add(offset)
    }

    /// Where a frame's static link leads.
    fn static_link(&self, _plan: &Plan, _pointer: i64, _machine: &dyn Machine) -> Leads {
        Leads::AsItShould
    }

    /// Where its dynamic link leads.
    fn dynamic_link(&self, _plan: &Plan, _pointer: i64, _machine: &dyn Machine) -> Leads {
        Leads::AsItShould
    }

    /// The pointer that the display holds for each level, if there is a display.
    fn display(&self, _machine: &dyn Machine) -> Vec<Option<i64>> {
        Vec::new()
    }
}

/// Where a link leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leads {
    /// There is no such link.
    Nowhere,
    /// It is not stored as a pointer, but the code knows the right frame.
    AsItShould,
    /// To the frame with this pointer.
    To(i64),
}

impl Leads {
    /// Where the word at an address leads, if it is a distance from `origin`.
    pub fn stored(machine: &dyn Machine, address: i64, origin: i64) -> Self {
        let pointer = machine.word_at(address).and_then(|word| origin.checked_add(word.to()?));
        pointer.map_or(Self::Nowhere, Self::To)
    }
}
