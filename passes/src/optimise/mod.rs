//! The passes of `-O`, one idea each.
//!
//! None changes what a program means: the target's word, exact comparisons, and every trap in its
//! order. Most work on [three-address code](crate::quads), with the kit in [`crate::analysis`].
//! Many leave work for another, such as a copy to propagate or a value that is now dead.

mod allocate;
mod common_subexpressions;
mod dead_code;
mod dead_stores;
mod fold;
mod hoist_constants;
mod hoist_invariants;
mod needless_checks;
mod optimisation;
mod order_blocks;
mod propagate_constants;
mod propagate_copies;
mod registers;
mod rotate_loops;
mod slots;
mod split_ranges;
mod temporaries;
mod thread_jumps;
mod three_address;
mod trees;
mod unused_routines;

pub use self::allocate::Allocate;
pub use self::common_subexpressions::common_subexpressions;
pub use self::dead_code::dead_code;
pub use self::dead_stores::dead_stores;
pub use self::fold::fold;
pub use self::hoist_constants::hoist_constants;
pub use self::hoist_invariants::hoist_invariants;
pub use self::needless_checks::needless_checks;
pub use self::optimisation::{Optimisation, Tools};
pub use self::order_blocks::order_blocks;
pub use self::propagate_constants::propagate_constants;
pub use self::propagate_copies::propagate_copies;
pub use self::registers::Registers;
pub use self::rotate_loops::rotate_loops;
pub use self::slots::Slots;
pub use self::split_ranges::split_ranges;
pub use self::temporaries::Temporaries;
pub use self::thread_jumps::thread_jumps;
pub use self::three_address::ThreeAddress;
pub use self::trees::Trees;
pub use self::unused_routines::unused_routines;

/// What is moved out of a loop is live all through it, and an analysis takes time for each live
/// value in each block. So that the whole stays linear, a pass moves only so many out of one loop.
const MOST_HOISTED: usize = 256;
