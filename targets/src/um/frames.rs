//! How UM's registers and memory are used.
//!
//! A program allocates one array, and keeps whatever id it gets. An address is an offset in it.
//!
//! ```text
//!                   ↑
//!                   operands that wait in that routine
//!         FRAME →   a routine's frame
//!                   operands that wait in the main program
//!             0 →   the main program's frame
//! ```
//!
//! Only [`ZERO`], [`DATA`] and [`FRAME`] hold anything from one statement to the next. A call may
//! change all the others. Under `-O`, `allocate` hands out [`RESULT`], [`RIGHT`] and [`LINK`] too.

use rungs_framework::inspect::Plan;
use rungs_framework::{Int, Machine, Op, Rung, Writing};
use rungs_machines::um::Register;
use rungs_passes::FramePart::{Parameters, Reserved};
use rungs_passes::optimise::Registers;
use rungs_passes::quads::{Stmt, Value};
use rungs_passes::{Convention, Frames};

use crate::{FrameMap, Leads};

/// Holds 0, which is also the id that makes `load` a plain jump.
pub const ZERO: Register = 0;
/// Holds the value of each expression, and a left operand.
pub const RESULT: Register = 1;
/// Holds a right operand, for as long as the operation takes.
pub const RIGHT: Register = 2;
/// Holds an address or a constant for the next few instructions.
pub const SCRATCH: Register = 3;
/// Holds a second one, in a branch, a large constant or a walk along static links.
pub const SPARE: Register = 4;
/// Holds the return address on the way into a routine.
pub const LINK: Register = 5;
/// Holds the id of the array that all the frames are in.
pub const DATA: Register = 6;
/// Holds the address of the newest frame.
pub const FRAME: Register = 7;

/// This comes first, so one `index` follows it.
pub const STATIC_LINK: i32 = 0;
pub const RETURN_ADDRESS: i32 = 1;

/// UM's frames. A new array is all 0, so only the main frame needs no clearing. There is no
/// dynamic link, since a caller knows how far it has moved the frame pointer.
pub const FRAMES: Frames = Frames {
    main: Convention {
        parts: &[
            Reserved("runtime: return address"),
            Reserved("runtime: sign"),
            Reserved("runtime: digits allowed"),
            Reserved("runtime: byte read ahead"),
        ],
        zeroed: true,
    },
    routine: Convention {
        parts: &[Reserved("static link"), Reserved("return address"), Parameters],
        zeroed: false,
    },
};

/// The registers that `allocate` may hand out. Without calls there is no need of a frame pointer.
pub const REGISTERS: Registers = Registers {
    free: &[RESULT as usize, RIGHT as usize, LINK as usize],
    free_without_calls: &[FRAME as usize],
    spoils: |stmt| match stmt {
        Stmt::Set(_, Value::Read(_)) => true,
        Stmt::Write(how, _) => *how != Writing::Byte,
        _ => stmt.call().is_some(),
    },
};

/// Whether an operator's code is as short with this number for its right operand as with a register.
pub fn takes_immediate(op: Op, number: &Int) -> bool {
    !matches!(op, Op::Add | Op::Mul | Op::UnsignedDiv) || (op == Op::Mul && number.to() == Some(2))
}

/// Finds UM's frames for a debugger.
pub fn frame_map(_: &[Rung]) -> Option<Box<dyn FrameMap>> {
    Some(Box::new(Map))
}

struct Map;

impl FrameMap for Map {
    fn pointer(&self, plan: &Plan, machine: &dyn Machine) -> Option<i64> {
        let frame = if plan.level == 0 { 0 } else { machine.register(FRAME.into())?.to()? };
        array(machine)?.checked_add(frame)
    }

    /// No link to the main frame is stored.
    fn address(&self, plan: &Plan, pointer: i64, offset: i64) -> Option<i64> {
        pointer.checked_add(offset).filter(|_| (plan.level, offset) != (1, STATIC_LINK.into()))
    }

    fn static_link(&self, plan: &Plan, pointer: i64, machine: &dyn Machine) -> Leads {
        match array(machine).filter(|_| plan.level > 1) {
            Some(array) => Leads::stored(machine, pointer + i64::from(STATIC_LINK), array),
            None => Leads::AsItShould,
        }
    }
}

/// The address of the first word of the array that all the frames are in.
fn array(machine: &dyn Machine) -> Option<i64> {
    Some(machine.register(DATA.into())?.to::<i64>()? << u32::BITS)
}
