//! The stretches of the `-O` chains that the machines share.

use rungs_passes::ir::flat;
use rungs_passes::optimise::*;
use rungs_passes::quads::{Allocated, Program};
use rungs_passes::{Homes, SetBeforeUse};

use crate::{Chain, Int, Op, Operands, Pass};

/// The passes that help on any machine.
pub fn optimisations() -> Chain<flat::Tree, Program> {
    Chain::new(Temporaries::default())
        .assuming(Homes::ArePrivate)
        .assuming(Operands::StayInArrays)
        .then(ThreeAddress)
        .assuming(Homes::ArePrivate)
        .then(needless_checks())
        .then(propagate_constants())
        .then(fold())
        .then(thread_jumps())
        .then(unused_routines())
        .then(rotate_loops())
        .then(propagate_constants().round(2))
        .then(thread_jumps().round(2))
        .then(hoist_invariants())
        .assuming(SetBeforeUse)
        .assuming(Operands::StayInArrays)
}

/// All of `-O` for a machine with registers. `takes_immediate` is as for [`hoist_constants`].
pub fn for_registers(
    registers: Registers,
    takes_immediate: fn(Op, &Int) -> bool,
) -> Chain<flat::Tree, Allocated> {
    reusing()
        .then(hoist_constants(takes_immediate))
        .then(split_ranges(registers.free.len()))
        .followed_by(tidying())
        .followed_by(going_home(Allocate(registers)))
}

/// All of `-O` for a machine without registers. Keeping a value costs it a store and a load, which
/// is seldom less than computing it again, so it does not look for common subexpressions.
pub fn for_stack() -> Chain<flat::Tree, flat::Tree> {
    optimisations()
        .then(propagate_copies())
        .then(dead_stores())
        .then(dead_code())
        .followed_by(tidying())
        .then(Trees)
        .followed_by(going_home(Slots::default()))
}

/// A pass that sends temporaries back to their words of the frame.
fn going_home<P: Pass + Clone + Send + Sync + 'static>(pass: P) -> Chain<P::Input, P::Output> {
    let pass = Chain::new(pass).assuming(Homes::AreApart).assuming(Homes::ArePrivate);
    pass.assuming(Operands::StayInArrays)
}

/// All of `-O` for a machine whose back end allocates its own registers.
#[cfg(feature = "x86")]
pub fn for_allocator() -> Chain<flat::Tree, Program> {
    reusing().followed_by(tidying())
}

fn reusing() -> Chain<flat::Tree, Program> {
    optimisations()
        .then(propagate_copies())
        .then(common_subexpressions())
        .then(propagate_copies().round(2))
        .then(common_subexpressions().round(2))
        .then(propagate_copies().round(3))
        .then(dead_stores())
        .then(dead_code())
}

fn tidying() -> Chain<Program, Program> {
    Chain::new(thread_jumps().round(3)).then(order_blocks())
}
