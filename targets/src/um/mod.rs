//! The back end for UM.

mod frames;
mod idioms;
mod runtime;
mod select;

pub use self::frames::FRAMES;
pub use self::select::Select;
