//! PM's library. The machine has instructions for nearly all that a program does, and `%PUTSTR`
//! brings its own routine.

use rungs_framework::{Context, Trap};
use rungs_machines::Code;
use rungs_machines::pm::{Image, Instruction};

use crate::{Routine, Runtime};

/// What the templates call `_BOUNDS_ERROR`.
pub const OUT_OF_BOUNDS: Routine<Instruction> = Routine {
    name: "runtime.bounds",
    code: "HALT  # rungs: trap bounds",
    stand_in: |_, _| Err(Trap::Bounds.into()),
};

impl Runtime for Instruction {
    const ROUTINES: &'static [Routine<Self>] = &[OUT_OF_BOUNDS];

    fn check_size(code: &Code<Self>, context: &Context) {
        if let Err(refusal) = Image::new(code) {
            context.report(refusal);
        }
    }
}
