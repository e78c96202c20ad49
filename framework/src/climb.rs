//! One program on its way through the passes.

use std::any::Any;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::check::Fault;
use crate::{Context, Diagnostic, Ir, Source, Step, panics};

/// A program as one pass left it.
#[derive(Clone)]
pub struct Rung {
    /// The pass.
    pub step: Step,
    /// What it gave.
    pub program: Arc<dyn Ir>,
    /// How long it took.
    pub time: Duration,
}

/// Why a pass gave no program.
#[derive(Clone)]
pub enum Failure {
    /// It refused the program. The [`Context`] holds the reasons.
    Refused(Box<Step>),
    /// It broke down.
    Broke(Box<Step>, Box<Fault>),
}

/// Runs passes one at a time, and yields the rung after each. A failure is the last item.
pub struct Climb<'a> {
    steps: &'a [Step],
    program: Arc<dyn Any>,
    context: &'a Context,
}

impl<'a> Climb<'a> {
    /// Starts at source text, which the first of `steps` parses.
    pub fn from_source(source: Source, steps: &'a [Step], context: &'a Context) -> Self {
        Self { steps, program: Arc::new(source), context }
    }

    /// Goes on from a program that the first of `steps` takes.
    pub fn from_program(program: Arc<dyn Ir>, steps: &'a [Step], context: &'a Context) -> Self {
        Self { steps, program, context }
    }

    fn run(&mut self, step: &Step) -> Result<Arc<dyn Ir>, Failure> {
        match panics::catch(|| step.run(&*self.program, self.context)) {
            Ok(Ok(program)) => {
                self.program = program.clone();
                Ok(program)
            }
            Ok(Err(Diagnostic { kind: Diagnostic::PASS, message, .. })) => {
                Err(Failure::Broke(step.clone().into(), Fault::Fails(message).into()))
            }
            Ok(Err(diagnostic)) => {
                self.context.report(diagnostic);
                Err(Failure::Refused(step.clone().into()))
            }
            Err(message) => Err(Failure::Broke(step.clone().into(), Fault::Panics(message).into())),
        }
    }
}

impl Iterator for Climb<'_> {
    type Item = Result<Rung, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        let (step, rest) = std::mem::take(&mut self.steps).split_first()?;
        let start = Instant::now();
        let program = match self.run(step) {
            Ok(program) => program,
            Err(failure) => return Some(Err(failure)),
        };
        if self.context.has_errors() {
            // The passes that check may have more to tell the user.
            let mut checks = rest.iter().take_while(|step| step.checks());
            let _ = checks.try_for_each(|step| self.run(step).map(drop));
            return Some(Err(Failure::Refused(step.clone().into())));
        }
        self.steps = rest;
        Some(Ok(Rung { step: step.clone(), program, time: start.elapsed() }))
    }
}
