//! The front ends, and what they share.
//!
//! A front end is a pest grammar, and a pass called `parse` that builds a
//! [`source`](crate::ir::source) tree from what the grammar finds. That pass spells out all that
//! is peculiar to its language. [`Front`] does the rest.

pub mod csc488;
pub mod epl;
pub mod imp;
pub mod pl0;
pub mod sum;
pub mod tiny;

mod advice;
mod brackets;
mod builder;
mod double_byte;
mod explain;
mod syntax;
mod tokens;
mod wording;

pub use self::advice::{Advice, Hint, Mistake};
pub use self::builder::{Front, Parts};
pub use self::double_byte::without_half_characters;
use self::syntax::warn_if_empty;
pub use self::syntax::{MAX_NESTING, check_size, parse, parse_with, too_deep};
