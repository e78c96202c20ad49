//! The back end for TM.

mod frames;
mod runtime;
mod select;

pub use self::frames::FRAMES;
pub use self::select::Select;
