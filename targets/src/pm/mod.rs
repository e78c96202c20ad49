//! The back end for PM.

pub mod runtime;

mod anywhere;
mod expand_macros;
mod frames;
mod memory;
mod peephole;
mod select;

pub use self::anywhere::CodeAnywhere;
pub use self::expand_macros::ExpandMacros;
pub use self::frames::{FRAMES, frame_map};
pub use self::peephole::PEEPHOLE;
pub use self::select::Select;
