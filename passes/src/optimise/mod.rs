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
mod order_blocks;
mod propagate_constants;
mod propagate_copies;
mod rotate_loops;
mod slots;
mod split_ranges;
mod temporaries;
mod thread_jumps;
mod three_address;
mod trees;
mod unused_routines;

use std::sync::Arc;

use rungs_framework::{Context, Diagnostic, Names, Pass, Word};

pub use self::allocate::{Allocate, Registers};
pub use self::common_subexpressions::common_subexpressions;
pub use self::dead_code::dead_code;
pub use self::dead_stores::dead_stores;
pub use self::fold::fold;
pub use self::hoist_constants::hoist_constants;
pub use self::hoist_invariants::hoist_invariants;
pub use self::needless_checks::needless_checks;
pub use self::order_blocks::order_blocks;
pub use self::propagate_constants::propagate_constants;
pub use self::propagate_copies::propagate_copies;
pub use self::rotate_loops::rotate_loops;
pub use self::slots::Slots;
pub use self::split_ranges::split_ranges;
pub use self::temporaries::Temporaries;
pub use self::thread_jumps::thread_jumps;
pub use self::three_address::ThreeAddress;
pub use self::trees::Trees;
pub use self::unused_routines::unused_routines;
use crate::quads::{Program, Routine};

/// What is moved out of a loop is live all through it, and an analysis takes time for each live
/// value in each block. So that the whole stays linear, a pass moves only so many out of one loop.
const MOST_HOISTED: usize = 256;

/// A pass that changes three-address code in place.
#[derive(Clone)]
pub struct Optimisation {
    name: String,
    summary: &'static str,
    change: Arc<Change>,
}

type Change = dyn Fn(&mut Program, Word) + Send + Sync;

/// What an optimisation has to hand besides the routine.
#[non_exhaustive]
pub struct Tools<'a> {
    /// The target's integers.
    pub word: Word,
    /// A supply of new labels and names.
    pub names: &'a mut Names,
}

impl Optimisation {
    /// A pass that changes each routine by itself.
    pub fn new(
        name: &str,
        summary: &'static str,
        change: impl Fn(&mut Routine, Tools) + Send + Sync + 'static,
    ) -> Self {
        Self::of_program(name, summary, move |Program { routines, names, .. }, word| {
            routines.iter_mut().for_each(|routine| change(routine, Tools { word, names }));
        })
    }

    /// A pass that needs to see the whole program.
    pub fn of_program(
        name: &str,
        summary: &'static str,
        change: impl Fn(&mut Program, Word) + Send + Sync + 'static,
    ) -> Self {
        Self { name: name.to_owned(), summary, change: Arc::new(change) }
    }

    /// The same pass for a later place in the chain, with the number of its round in its name.
    pub fn round(self, round: usize) -> Self {
        Self { name: format!("{}-{round}", self.name), ..self }
    }
}

impl Pass for Optimisation {
    type Input = Program;
    type Output = Program;

    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> &str {
        self.summary
    }

    fn run(&mut self, program: &Program, context: &Context) -> Result<Program, Diagnostic> {
        let mut program = program.clone();
        (self.change)(&mut program, context.word());
        Ok(program)
    }
}
