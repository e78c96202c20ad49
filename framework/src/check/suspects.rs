//! Looks behind a pass that has gone wrong, or has refused a program, for one that misled it.

use std::sync::Arc;

use super::{Checker, Fault, Finding, Replay, Report, Stage};
use crate::{AnyPass, Assumption, Climb, Context, Diagnostic, Failure, Rung, Trap, panics};

impl Checker {
    /// A pass is not to blame if its input breaks what it assumes. The blame then moves to the
    /// first of the rungs in a row that do.
    pub(super) fn look_back(&self, report: &mut Report, input: &mut Replay) {
        while let [earlier @ .., blamed] = &report.stages[..]
            && let Some(given) = earlier.last()
        {
            let mut assumptions = blamed.pass.assumes.iter().chain(&given.pass.owes);
            let first_breach = assumptions.find_map(|assumption| {
                let breach =
                    |(position, stage)| Some((position, self.breach(assumption, stage, input)?));
                // No right program can tell its circumstances, even if later rungs happen to hide that.
                let reach = if assumption.circumstance().is_some() { earlier.len() } else { 1 };
                let mut breaches = earlier.iter().enumerate().rev().map(breach);
                let latest = breaches.by_ref().take(reach).flatten().next()?;
                Some(breaches.map_while(|it| it).last().unwrap_or(latest))
            });
            match first_breach {
                Some((0, fault)) => return report.acquit(&fault),
                Some((position, fault)) => report.blame(position, fault),
                None => return,
            }
        }
    }

    /// How a rung that has been run breaks an assumption.
    fn breach(
        &self,
        assumption: &Arc<dyn Assumption>,
        stage: &Stage,
        input: &mut Replay,
    ) -> Option<Fault> {
        let (program, usual) = (stage.program.as_ref()?, stage.behaviour.as_ref()?);
        let assumed = std::slice::from_ref(assumption);
        let breach = || {
            let mut loaded = self.load(program, assumed).ok()?;
            if let Err(error) = loaded.verify(assumed) {
                return Some(Fault::Invalid(error));
            }
            let run = loaded.run(self.budget(Some(usual)), Some(usual), input);
            let misstep = run.misstep.clone().filter(|_| usual.misstep.is_none());
            let Some(circumstance) = assumption.circumstance() else {
                return misstep.map(Fault::Misstep);
            };
            let differs = matches!(run.judge(Some(usual), true), Finding::Wrong(_));
            let cause = misstep.or(differs.then(|| format!("a run {}", run.summary())))?;
            Some(Fault::Misstep(format!("{cause}, {circumstance}")))
        };
        panics::catch(breach).ok()?
    }

    /// The check that shows a refusal to be the fault of some pass, and not the user's.
    pub(super) fn explain_refusal(
        &self,
        rungs: &[Rung],
        refuser: &AnyPass,
        input: &mut Replay,
    ) -> Option<Report> {
        if rungs.first()?.pass.name() == refuser.name() {
            // It is the first rung's verifier that has refused the program.
            return None;
        }
        if refuser.checks() {
            // Nothing is run, since the program is not known to be valid.
            let (position, fault) =
                self.first_unsound(rungs).or_else(|| self.misleader(rungs, refuser))?;
            let stages = rungs.iter().cloned().map(|rung| Stage::of(rung, None, Finding::Agrees));
            let mut report = Report::new(stages.collect());
            report.extent += 1;
            report.blame(position, fault);
            return Some(report);
        }
        if self.flaw_in(rungs.last()?).is_some_and(|flaw| flaw.kind != "limit") {
            return Some(self.run_all(rungs, None, input));
        }
        let (position, fault) = self.misleader(rungs, refuser)?;
        let mut report = self.run_all(&rungs[..=position], None, input);
        if report.blamed().is_none() && report.flaw.is_none() {
            report.blame(position, fault);
            report.extent = rungs.len() + 1;
        }
        Some(report)
    }

    /// The pass that broke a program which was sound when it was parsed.
    fn first_unsound(&self, rungs: &[Rung]) -> Option<(usize, Fault)> {
        let mistake = |rung: &Rung| panics::catch(|| rung.program.verify(self.settings.word).err());
        let mut mistakes = rungs.iter().map(|rung| mistake(rung).ok().flatten()).enumerate();
        let first = mistakes.find_map(|(position, it)| Some((position, Fault::Invalid(it?))));
        first.filter(|(position, _)| *position > 0)
    }

    /// What the verifier, or the later passes, have against a rung.
    fn flaw_in(&self, Rung { pass, program, .. }: &Rung) -> Option<Diagnostic> {
        let verify = || self.load(program, &[])?.verify(&pass.owes);
        panics::catch(verify).ok()?.err()
    }

    /// The last pass without which the program is accepted. A pass that an edit put in the chain
    /// gives way to what stood there before, and so do the edits after it.
    fn misleader(&self, rungs: &[Rung], refuser: &AnyPass) -> Option<(usize, Fault)> {
        let mut suspects = (rungs.iter().enumerate().rev())
            .filter(|(_, Rung { pass, .. })| pass.instead_of.is_some() || pass.is_optional())
            .peekable();
        suspects.peek()?;
        let reason = self.try_from(rungs, rungs.len(), std::slice::from_ref(refuser)).err()??;
        let (position, _) = suspects.find(|&(position, Rung { pass, .. })| {
            // A standard pass may make a program larger, and is not wrong for that.
            if reason.kind == "limit" && pass.instead_of.is_none() {
                return false;
            }
            let later = rungs[position + 1..].iter().flat_map(|rung| rung.pass.unedited());
            let passes = pass.instead_of.iter().flatten().chain(later).chain([refuser]);
            self.try_from(rungs, position, &passes.cloned().collect::<Vec<_>>()).is_ok()
        })?;
        Some((position, Fault::Refused(refuser.name().to_owned(), reason)))
    }

    /// Gives `passes` what the pass at `position` was given. If they refuse it, this says why.
    fn try_from(
        &self,
        rungs: &[Rung],
        position: usize,
        passes: &[AnyPass],
    ) -> Result<(), Option<Diagnostic>> {
        let context = Context::new(self.settings.word);
        let mut climb = match position.checked_sub(1) {
            Some(before) => Climb::from_program(rungs[before].program.clone(), passes, &context),
            None => Climb::from_source(*rungs[0].source.clone().ok_or(None)?, passes, &context),
        };
        match climb.find_map(Result::err) {
            None => Ok(()),
            Some(Failure::Refused(_)) => Err(Some(context.first_error())),
            Some(Failure::Broke(..)) => Err(None),
        }
    }
}

/// A rung that cannot hold a deep stack is not at fault. But if the program needed little until a
/// pass of an edit made it need far more, then that pass is.
pub(super) fn explain_full_stack(report: &mut Report) {
    let is_full =
        |stage: &Stage| stage.behaviour.as_ref().is_some_and(|it| it.stop == Trap::Stack.into());
    let Some(full) = report.stages.iter().position(is_full) else { return };
    let swelling = (1..full).find_map(|position| {
        let (before, stage) = (&report.stages[position - 1], &report.stages[position]);
        stage.pass.instead_of.as_ref()?;
        Some((position, stage.behaviour.as_ref()?.swollen_stack(before.behaviour.as_ref()?)?))
    });
    if let Some((position, cause)) = swelling {
        report.blame(position, Fault::Misstep(cause));
    }
}
