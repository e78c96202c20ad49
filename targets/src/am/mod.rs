//! The back end for AM.

mod copy_tails;
mod frames;
mod peephole;
mod runtime;
mod select;

pub use self::copy_tails::CopyTails;
pub use self::frames::FRAMES;
pub use self::peephole::PEEPHOLE;
pub use self::select::Select;
