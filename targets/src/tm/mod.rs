//! The back end for TM.

pub mod runtime;

mod coder;
mod frames;
mod peephole;
mod select;
mod select_registers;
mod trim_start;

pub use self::frames::{FRAMES, REGISTERS, frame_map, takes_immediate};
pub use self::peephole::PEEPHOLE;
pub use self::select::Select;
pub use self::select_registers::SelectRegisters;
pub use self::trim_start::TrimStart;
