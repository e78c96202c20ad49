//! How TM's registers and data memory are used.
//!
//! ```text
//! highest address   operands that wait in the main program
//!                   a routine's frame, at offsets 1, 2, … from FRAME
//!         FRAME →   operands that wait in that routine, at 0, -1, …
//!                   ↓
//!       GLOBALS →   the main program's variables, from address 0
//! ```

use rungs_framework::inspect::Plan;
use rungs_framework::{Int, Machine, Op, Rung};
use rungs_machines::tm::Register;
use rungs_passes::FramePart::{Origin, Parameters, Reserved};
use rungs_passes::optimise::Registers;
use rungs_passes::quads::{Stmt, Value};
use rungs_passes::{Convention, Frames};

use crate::{FrameMap, Leads};

/// Holds the value of each expression.
pub const RESULT: Register = 0;
/// Holds a left operand, for as long as the operation takes.
pub const LEFT: Register = 1;
/// Holds a frame while static links are followed, and a runtime routine's return address.
pub const SCRATCH: Register = 2;
/// Points at the main program's variables. It is never set, and so is 0.
pub const GLOBALS: Register = 5;
/// Points just below the newest frame.
pub const FRAME: Register = 6;

pub const RETURN_ADDRESS: i32 = 1;
pub const STATIC_LINK: i32 = 2;
pub const DYNAMIC_LINK: i32 = 3;

/// TM's frames. Its memory starts as 0, so only the main frame needs no clearing.
pub const FRAMES: Frames = Frames {
    main: Convention { parts: &[], zeroed: true },
    routine: Convention {
        parts: &[
            Origin(RETURN_ADDRESS),
            Reserved("return address"),
            Reserved("static link"),
            Reserved("dynamic link"),
            Parameters,
        ],
        zeroed: false,
    },
};

/// The registers that `allocate` may hand out. Without calls there is no need of a frame pointer.
pub const REGISTERS: Registers = Registers {
    free: &[1, 2, 3, 4],
    free_without_calls: &[FRAME as usize],
    spoils: |stmt| {
        stmt.call().is_some() || matches!(stmt, Stmt::Set(_, Value::Binary(_, Op::UnsignedDiv, _)))
    },
};

/// Whether an operator's code takes this right operand without loading it.
pub fn takes_immediate(op: Op, number: &Int) -> bool {
    !matches!(op, Op::Mul | Op::Div) || (op == Op::Mul && number.to() == Some(2))
}

/// Finds TM's frames for a debugger.
pub fn frame_map(_: &[Rung]) -> Option<Box<dyn FrameMap>> {
    Some(Box::new(Map))
}

struct Map;

impl FrameMap for Map {
    fn pointer(&self, plan: &Plan, machine: &dyn Machine) -> Option<i64> {
        machine.register(if plan.level == 0 { GLOBALS } else { FRAME }.into())?.to()
    }

    fn static_link(&self, plan: &Plan, pointer: i64, machine: &dyn Machine) -> Leads {
        match plan.level {
            0 => Leads::Nowhere,
            _ => Leads::stored(machine, pointer + i64::from(STATIC_LINK), 0),
        }
    }
}
