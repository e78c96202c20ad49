//! What the standard passes take for granted, so that `check` can hold the passes before them to it.
//!
//! | [`Assumption`](rungs_framework::Assumption) | is made by |
//! |---|---|
//! | [`WellTyped`] | `booleans`, which forgets the types |
//! | [`Frames`](crate::Frames) | each `select` |
//! | [`Registers`](crate::optimise::Registers) | each `select` that follows `allocate` |
//! | [`SetBeforeUse`] | `hoist-invariants` |
//! | [`Homes`] | `temporaries`, `three-address`, `slots` and `allocate` |

mod frames;
mod homes;
mod registers;
mod set_before_use;
mod types;

use std::any::Any;

use rungs_framework::{Context, Pass};

pub use self::homes::Homes;
pub use self::set_before_use::SetBeforeUse;
pub use self::types::WellTyped;

/// What `pass` makes of a program, if that is in the IR which it takes.
fn run_if_it_fits<P: Pass>(mut pass: P, program: &dyn Any, context: &Context) -> Option<P::Output> {
    pass.run(program.downcast_ref()?, context).ok()
}
