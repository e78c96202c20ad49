//! What is moved out of a loop is computed even in a run that would never have come to it. So its
//! operands must be set on every path, and not only on those that are taken.

use std::any::Any;

use rungs_framework::{Assumption, Context, Diagnostic, Ir, Machine, Settings};

use super::run_if_it_fits;
use crate::analysis::Liveness;
use crate::optimise::{Temporaries, ThreeAddress};
use crate::quads::Program;
use crate::{Flatten, LowerClear};

/// The assumption that no path leads to the use of a temporary without setting it.
#[derive(Clone, Copy, Debug)]
pub struct SetBeforeUse;

impl Assumption for SetBeforeUse {
    fn verify(
        &self,
        program: &dyn Ir,
        _: &dyn Machine,
        settings: &Settings,
    ) -> Result<(), Diagnostic> {
        // The temporary may be a variable that has been left unset ever since `frame-layout`.
        let (program, context): (&dyn Any, _) = (program, &Context::new(settings.word));
        let cleared = run_if_it_fits(LowerClear, program, context);
        let flat = run_if_it_fits(Flatten::default(), or(&cleared, program), context);
        let promoted = run_if_it_fits(Temporaries::default(), or(&flat, program), context);
        let quads = run_if_it_fits(ThreeAddress, or(&promoted, program), context);
        let Some(Program { routines, .. }) = or(&quads, program).downcast_ref() else {
            return Ok(());
        };
        for routine in routines {
            let Some(first) = routine.blocks.first() else { continue };
            if let Some(unset) = Liveness::before_blocks(routine)[&first.label].first() {
                let message =
                    format!("on some path, `{}` is used before it is set", routine.temps[unset.0]);
                return Err(Diagnostic::error("invalid", message).at(routine.span));
            }
        }
        Ok(())
    }

    fn is_firm(&self) -> bool {
        false
    }
}

fn or<'a>(lowered: &'a Option<impl Any>, program: &'a dyn Any) -> &'a dyn Any {
    lowered.as_ref().map_or(program, |lowered| lowered)
}
