//! One file on its way down its chain, and the messages if it does not get there.

mod open;

use std::sync::Arc;

use super::arguments::Budgets;
use super::{Outcome, Status, console, usage};
use crate::check::{Replay, Report, accuse};
use crate::{AnyChain, AnyPass, Climb, Context, Diagnostic, Failure, Header, Ir, Route, Rung};
use crate::{Source, Target};

/// One file, ready to be compiled for one target.
#[derive(Clone)]
pub struct Job<'a> {
    pub target: &'a Target,
    pub chain: AnyChain,
    /// The first line of its dumps, but for the pass. Machine code has no dumps.
    pub header: Option<Header>,
    /// The file that the program's positions refer to.
    pub source: Source,
    /// The whole way, if the file is source text.
    pub route: Option<Route>,
    /// The rung that the file is, unless it is source text.
    start: Option<(usize, Arc<dyn Ir>)>,
}

impl Job<'_> {
    /// The passes whose output there is or will be.
    pub fn passes(&self) -> &[AnyPass] {
        &self.chain.passes()[self.start.as_ref().map_or(0, |(position, _)| *position)..]
    }

    /// Where a pass stands among [`Self::passes`].
    pub fn position(&self, pass: &str) -> Outcome<usize> {
        self.chain.position(pass)?;
        let position = self.passes().iter().position(|each| each.name() == pass);
        position.ok_or_else(|| usage(format!("this file has been through `{pass}` already")))
    }

    /// The same, or without a pass the last position.
    pub fn position_or_last(&self, pass: Option<&str>) -> Outcome<usize> {
        pass.map_or(Ok(self.passes().len() - 1), |pass| self.position(pass))
    }

    /// This job, to end at a pass if one is given.
    pub fn stop_after(self, pass: Option<&str>) -> Outcome<Self> {
        let Some(pass) = pass else { return Ok(self) };
        Ok(self.up_to(self.position(pass)?))
    }

    /// This job, to end at a position among [`Self::passes`].
    pub fn up_to(&self, position: usize) -> Self {
        let last = self.passes()[position].name();
        let chain = self.chain.stop_after(last).expect("it is one of the chain's passes");
        let mut job = Self { chain, ..self.clone() };
        job.route.iter_mut().for_each(|route| route.chain = job.chain.clone());
        job
    }

    /// How many rungs there are before the program is known to be valid.
    fn rungs_until_checked(&self) -> usize {
        self.passes().iter().rposition(AnyPass::checks).unwrap_or(0) + 1
    }

    /// Whether the file is the user's own machine code, which no pass has made.
    pub fn is_machine_code(&self) -> bool {
        self.header.is_none()
    }

    /// One item for each of [`Self::passes`], up to a failure.
    pub fn climb<'c>(
        &'c self,
        context: &'c Context,
    ) -> impl Iterator<Item = Result<Rung, Failure>> + 'c {
        let (first, rest) = self.set_out(context);
        first.into_iter().map(Ok).chain(rest)
    }

    /// The rung that the file is, unless it is source, and the way on from there.
    fn set_out<'c>(&'c self, context: &'c Context) -> (Option<Rung>, Climb<'c>) {
        let passes = self.passes();
        match &self.start {
            None => (None, Climb::from_source(self.source.clone(), passes, context)),
            Some((_, program)) => {
                let rung = Rung::new(passes[0].clone(), program.clone());
                (Some(rung), Climb::from_program(program.clone(), &passes[1..], context))
            }
        }
    }

    /// Compiles, shows each rung to `see`, and checks. This gives the report, unless the program is
    /// refused, and the messages that the user should get.
    pub fn check(
        &self,
        budgets: &Budgets,
        input: &mut Replay,
        mut see: impl FnMut(&Rung) -> Outcome,
    ) -> Outcome<(Option<Report>, Vec<Diagnostic>)> {
        let (context, checker) =
            (Context::new(self.target.word), budgets.checker(self.target.word));
        let (first, rest) = self.set_out(&context);
        let rungs: Vec<_> = first.into_iter().map(Ok).chain(rest.wary()).collect();
        for rung in rungs.iter().flatten() {
            see(rung)?;
            if self.is_machine_code() {
                rung.program.start(&checker.settings).map_err(|error| self.reject(rung, error))?;
            }
        }
        let report = checker.check(rungs, input).ok();

        // Errors beside a report come from a broken rung, and say nothing about the user's program.
        let mut diagnostics = context.take_diagnostics();
        diagnostics.retain(|each| {
            each.kind != Diagnostic::PORTABILITY && !(each.is_error() && report.is_some())
        });
        diagnostics.extend(report.as_ref().and_then(|report| report.flaw.clone()));
        Ok((report, diagnostics))
    }

    /// Reports why a climb ended early.
    pub fn fail(&self, failure: &Failure, context: &Context) -> Status {
        let refused = self.refuse(context);
        let Failure::Broke(pass, fault) = failure else { return refused };
        let mut lines = accuse(pass.name(), fault);
        let details = lines.find('\n').map(|end| lines.split_off(end));
        let status = self.blame(Diagnostic::error(Diagnostic::PASS, lines));
        if let Some(details) = details {
            console::remark(details);
        }
        status
    }

    /// Reports what the passes have said.
    pub fn refuse(&self, context: &Context) -> Status {
        context
            .take_diagnostics()
            .iter()
            .for_each(|diagnostic| console::report(diagnostic, &self.source));
        Status::Refused
    }

    /// Reports that the output of a pass cannot be loaded.
    pub fn reject(&self, rung: &Rung, error: Diagnostic) -> Status {
        if self.is_machine_code() || error.kind == "limit" {
            return console::refuse(&error, &self.source);
        }
        let message =
            format!("the output of `{}` is not valid: {}", rung.pass.name(), error.message);
        self.blame(error.of_kind(Diagnostic::PASS).saying(message))
    }

    fn blame(&self, error: Diagnostic) -> Status {
        console::report(&error.help("`check` finds the first pass that is wrong"), &self.source);
        Status::Fault
    }
}
