//! A pass that comes after `typecheck` must keep the types, for as long as there are any.

use rungs_framework::{Assumption, Context, Diagnostic, Ir, Machine, Pass, Settings, pass};

use super::run_if_it_fits;
use crate::Typecheck;
use crate::ir::{chosen, looped, resolved, typed, unwhiled};

/// The assumption that a program still keeps the static rules.
#[derive(Clone, Copy, Debug)]
pub struct WellTyped;

impl Assumption for WellTyped {
    fn verify(
        &self,
        program: &dyn Ir,
        _: &dyn Machine,
        settings: &Settings,
    ) -> Result<(), Diagnostic> {
        // Each typed language is a part of the one that `typecheck` takes, so a copy gets there.
        let context = &Context::new(settings.word);
        let copy = run_if_it_fits(FromTyped, program, context)
            .or_else(|| run_if_it_fits(FromUnwhiled, program, context))
            .or_else(|| run_if_it_fits(FromLooped, program, context))
            .or_else(|| run_if_it_fits(FromChosen, program, context));
        if let Some(copy) = copy {
            Typecheck.run(&copy, context)?;
        }
        if context.has_errors() { Err(context.first_error()) } else { Ok(()) }
    }
}

struct FromTyped;
struct FromUnwhiled;
struct FromLooped;
struct FromChosen;

#[pass("copy", typed => resolved)]
impl FromTyped {}

#[pass("copy", unwhiled => resolved)]
impl FromUnwhiled {}

#[pass("copy", looped => resolved)]
impl FromLooped {}

#[pass("copy", chosen => resolved)]
impl FromChosen {}
