//! The back end for AM.

mod frames;
mod runtime;
mod select;

pub use self::frames::FRAMES;
pub use self::select::Select;
