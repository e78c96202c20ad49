//! What the standard passes take for granted, so that `check` can hold the passes before them to it.
//!
//! | [`Assumption`](rungs_framework::Assumption) | is made by |
//! |---|---|
//! | [`WellTyped`] | `booleans`, which forgets the types |
//! | [`Frames`](crate::Frames) | each `select` |
//! | [`Registers`](crate::optimise::Registers) | each `select` that follows `allocate` |
//! | [`Homes`] | `temporaries`, `three-address`, `slots` and `allocate` |

mod frames;
mod homes;
mod registers;
mod types;

pub use self::homes::Homes;
pub use self::types::WellTyped;
