//! The back end for UM.

mod coder;
mod frames;
mod idioms;
mod peephole;
mod runtime;
mod select;
mod select_registers;

pub use self::frames::{FRAMES, frame_map};
pub use self::peephole::PEEPHOLE;
pub use self::select::Select;
pub use self::select_registers::{REGISTERS, SelectRegisters, takes_immediate};
