//! The back end for AM.

mod copy_tails;
mod frames;
mod peephole;
mod runtime;
mod select;

pub use self::copy_tails::CopyTails;
pub use self::frames::{FRAMES, frame_map};
pub use self::peephole::PEEPHOLE;
pub use self::select::Select;
