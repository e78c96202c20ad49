//! The one printer and the one reader, which every language's notations drive.

mod print;
mod read;
mod rules;
mod tokens;

pub use self::print::print;
pub use self::read::read;
