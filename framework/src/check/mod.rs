//! Runs every rung on the same input, and names the first pass that is wrong.
//!
//! A pass is at fault if it panics, if its output fails its verifier, or if its output behaves
//! differently from its input. `Behaviour::judge` has the rules for the last. But a pass that
//! was given what it could not expect is innocent, and `suspects.rs` finds the one that gave it that.

mod behaviour;
mod evidence;
mod replay;
mod report;
mod suspects;

use std::sync::Arc;

pub use self::behaviour::Behaviour;
use self::behaviour::{Budget, Loaded};
pub use self::evidence::divergence;
pub use self::replay::Replay;
pub use self::report::{Fault, Finding, Report, Stage, Verdict, accuse};
use crate::{AnyPass, Assumption, Diagnostic, Failure, Ir, Rung, Settings, Stop, panics};

/// The steps that the first rung gets.
const FIRST_STEPS: u64 = 1_000_000_000;
/// A later rung gets this many steps, and [`SLOWDOWN`] for each that the rung before it took.
const SPARE_STEPS: u64 = 10_000_000;
/// How many times slower a pass may make a program before that counts as an endless loop.
const SLOWDOWN: u64 = 1_000;
/// A heap starts so small that even a short program collects garbage.
const FIRST_HEAP_BYTES: usize = 16;

/// The program was refused, so there is nothing to check. Its [`Context`](crate::Context) says why.
#[derive(Clone, Copy, Debug)]
pub struct Refused;

/// How to run the rungs.
#[derive(Clone, Copy, Debug)]
pub struct Checker {
    /// What each machine is loaded with.
    pub settings: Settings,
    /// The user's own budget for each rung. Where it runs out, there is no verdict.
    pub max_steps: Option<u64>,
    /// The steps that the first rung gets, unless the user has set a budget.
    pub first_steps: u64,
    /// The steps that each later rung gets on top of what the rung before it allows.
    pub spare_steps: u64,
}

impl Checker {
    /// A checker with the usual budgets.
    pub fn new(mut settings: Settings) -> Self {
        settings.heap_bytes.get_or_insert(FIRST_HEAP_BYTES);
        Self { settings, max_steps: None, first_steps: FIRST_STEPS, spare_steps: SPARE_STEPS }
    }

    /// Compiles to the end, and then runs and judges each rung in turn.
    pub fn check(
        &self,
        climb: impl IntoIterator<Item = Result<Rung, Failure>>,
        input: &mut Replay,
    ) -> Result<Report, Refused> {
        let (mut rungs, mut failure) = (Vec::new(), None);
        for item in climb {
            match item {
                Ok(rung) => rungs.push(rung),
                Err(last) => failure = Some(last),
            }
        }
        match failure {
            Some(Failure::Refused(pass)) => {
                self.explain_refusal(&rungs, &pass, input).ok_or(Refused)
            }
            Some(Failure::Broke(pass, fault)) => {
                Ok(self.run_all(&rungs, Some((*pass, *fault)), input))
            }
            None => Ok(self.run_all(&rungs, None, input)),
        }
    }

    /// `broken` is the pass after the last rung, if that broke down.
    fn run_all(
        &self,
        rungs: &[Rung],
        broken: Option<(AnyPass, Fault)>,
        input: &mut Replay,
    ) -> Report {
        let mut report = Report::new(Vec::new());
        for (position, rung) in rungs.iter().enumerate() {
            // An assumption is verified once, as late as can be. If it holds there, all is well.
            let due = rungs.get(position + 1).map_or(&rung.pass.owes, |next| &next.pass.assumes);
            report.stages.push(self.run(rung, due, report.stages.last(), input));
            if report.blamed().is_some() {
                break;
            }
            if let (0, Some(Behaviour { stop: Stop::Stuck, misstep, .. })) =
                (position, report.behaviour())
            {
                report.acquit(&Fault::Misstep(misstep.clone().unwrap_or_default()));
                return Report { extent: 1, ..report };
            }
        }
        if let Some((pass, fault)) = broken.filter(|_| report.blamed().is_none()) {
            let finding = Finding::Wrong(fault);
            report.stages.push(Stage { pass, program: None, behaviour: None, finding });
        }
        report.extent = report.stages.len();
        match &report.stages[..] {
            [Stage { behaviour: Some(_), finding: Finding::Wrong(fault), .. }] => {
                report.acquit(&fault.clone());
            }
            [.., Stage { finding: Finding::Wrong(_), .. }] => self.look_back(&mut report, input),
            _ => suspects::explain_full_stack(&mut report),
        }
        report
    }

    /// Runs a rung, and judges it by the one before and by the firm assumptions among `due`.
    fn run(
        &self,
        rung: &Rung,
        due: &[Arc<dyn Assumption>],
        before: Option<&Stage>,
        input: &mut Replay,
    ) -> Stage {
        let due: Vec<_> = due.iter().filter(|it| it.is_firm()).cloned().collect();
        if let Some(Stage { program: Some(given), behaviour: Some(behaviour), .. }) = before
            && due.is_empty()
            && behaviour.ended()
            && rung.program.is_same_as(&**given)
        {
            return Stage::of(rung.clone(), Some(behaviour.clone()), Finding::Agrees);
        }
        let before = before.and_then(|stage| stage.behaviour.as_ref());
        let judge = || {
            let (mut loaded, budget) =
                (self.load(&rung.program, &rung.pass.owes)?, self.budget(before));
            let behaviour = loaded.run(budget, before, input);
            let finding = behaviour.judge(before, budget.steps == budget.allowed);
            // Where a rung differs, any convention that it breaks is the likely cause.
            let suspect =
                if finding == Finding::Wrong(Fault::Differs) { &rung.pass.owes } else { &due };
            let breach = loaded.verify(suspect).err().map(Fault::Invalid);
            Ok((behaviour, breach.map_or(finding, Finding::Wrong)))
        };
        let (behaviour, finding) = match panics::catch(judge) {
            Ok(Ok((behaviour, finding))) => (Some(behaviour), finding),
            Ok(Err(diagnostic)) => (None, Finding::Wrong(Fault::Invalid(diagnostic))),
            Err(message) => (None, Finding::Wrong(Fault::Panics(message))),
        };
        Stage::of(rung.clone(), behaviour, finding)
    }

    /// Starts a program so that its run is held to `assumptions`.
    fn load<'a>(
        &self,
        program: &'a Arc<dyn Ir>,
        assumptions: &[Arc<dyn Assumption>],
    ) -> Result<Loaded<'a>, Diagnostic> {
        let (mut watched, mut settings) = (program.clone(), self.settings);
        assumptions.iter().for_each(|it| it.enforce(&mut watched, &mut settings));
        Ok(Loaded { program: &**program, machine: watched.start(&settings)?, settings })
    }

    fn budget(&self, before: Option<&Behaviour>) -> Budget {
        let Some(before) = before else {
            let steps = self.max_steps.unwrap_or(self.first_steps);
            return Budget { allowed: steps, steps, effort: u64::MAX };
        };
        // A rung that never ended sets no pace, but what it printed can still be compared.
        let pace = if before.ended() { SLOWDOWN } else { 0 };
        let after = |taken: u64| taken.saturating_mul(pace).saturating_add(self.spare_steps);
        let allowed = after(before.steps);
        let effort = after(before.steps.saturating_add(before.effort));
        Budget { allowed, steps: allowed.min(self.max_steps.unwrap_or(u64::MAX)), effort }
    }
}
