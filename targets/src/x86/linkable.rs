//! What `link` assumes of the labels in a program. So does a prelude, which counts on `link`'s start-up code.

use std::any::Any;

use foldhash::HashSet;
use rungs_framework::{Assumption, Diagnostic, Ir, Machine, Name, Settings};
use rungs_machines::x86::Program;

use super::Draft;
use super::labels::{defined, named};
use super::runtime::{PARTS, START};
use super::verify::invalid;

/// The program starts at `main`, and names only its own labels and those that `link` can add. The
/// simulator knows more, since it also runs what was written for the course's runtime.
#[derive(Clone, Copy, Debug)]
pub struct Linkable;

impl Assumption for Linkable {
    fn verify(&self, program: &dyn Ir, _: &dyn Machine, _: &Settings) -> Result<(), Diagnostic> {
        match Draft::of_any_stage(program) {
            Some(draft) => check_labels(&draft.to_program()),
            None => (program as &dyn Any).downcast_ref().map_or(Ok(()), check_labels),
        }
    }

    fn is_firm(&self) -> bool {
        false
    }
}

fn check_labels(program: &Program) -> Result<(), Diagnostic> {
    const HELP: &str = "`link` adds a `_start`, which makes the stacks and calls `main`; \
        the first `collect` makes the heap";
    let mut known: HashSet<Name> = defined(program).collect();
    if !known.contains(&"main".into()) || known.contains(&"_start".into()) {
        return Err(invalid("it must have a `main`, and no `_start`").help(HELP));
    }
    known.extend(PARTS.iter().chain([&*START]).flat_map(defined));
    match named(program).find(|label| !known.contains(label)) {
        Some(label) => Err(invalid(format!("`link` has no `{label}` to add")).help(HELP)),
        None => Ok(()),
    }
}
