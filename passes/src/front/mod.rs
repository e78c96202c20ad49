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

mod brackets;
mod builder;
mod syntax;

pub use self::brackets::Brackets;
pub use self::builder::{Front, Parts};
pub use self::syntax::{Hint, MAX_NESTING, Mistake, parse, parse_bracketed, too_deep};
