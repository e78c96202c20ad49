//! The one printer and the one reader, which every language's notations drive.

mod print;
mod read;
mod rules;
mod s_expressions;
mod tokens;

pub use self::print::{print, print_node};
pub use self::read::read;
