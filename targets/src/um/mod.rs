//! The back end for UM.

pub mod runtime;

mod coder;
mod frames;
mod peephole;
mod select;
mod select_registers;

pub use self::frames::{FRAMES, REGISTERS, frame_map, takes_immediate};
pub use self::peephole::PEEPHOLE;
pub use self::select::Select;
pub use self::select_registers::SelectRegisters;
