//! Runs every rung on the same input, and names the first pass that is wrong.
//!
//! A pass is at fault if it panics, if its output fails its verifier, or if its output behaves
//! differently from its input. `Behaviour::judge` has the rules for the last.

mod behaviour;
mod evidence;
mod replay;

use std::fmt;
use std::sync::Arc;

pub use self::behaviour::Behaviour;
pub use self::evidence::divergence;
pub use self::replay::Replay;
use crate::{AnyPass, Diagnostic, Failure, Ir, Rung, Settings, panics};

/// The steps that the first rung gets.
const FIRST_STEPS: u64 = 1_000_000_000;
/// A later rung gets this many steps, and [`SLOWDOWN`] for each that the rung before it took.
const SPARE_STEPS: u64 = 10_000_000;
/// How many times slower a pass may make a program before that counts as an endless loop.
const SLOWDOWN: u64 = 1_000;

/// What a check found.
#[non_exhaustive]
pub struct Report {
    /// One for each pass, up to the first that is at fault.
    pub stages: Vec<Stage>,
}

/// What became of one pass.
#[non_exhaustive]
pub struct Stage {
    /// The pass.
    pub pass: AnyPass,
    /// Its output, unless it panicked.
    pub program: Option<Arc<dyn Ir>>,
    /// What that did, if it was run.
    pub behaviour: Option<Behaviour>,
    /// How that compares with the rung before.
    pub finding: Finding,
}

/// The judgement on one pass.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// Its output behaves as its input does.
    Agrees,
    /// Nothing can be said, for this reason.
    Unknown(&'static str),
    /// It is wrong.
    Wrong(Fault),
}

/// How a pass is wrong.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fault {
    /// It panicked, with this message.
    Panics(String),
    /// It gave no program, for this reason.
    Fails(String),
    /// Its output fails the verifier.
    Invalid(Diagnostic),
    /// Its output prints something else, or ends in another way.
    Differs,
    /// Its output does not end, though its input does.
    Endless,
}

/// What is said of the pass.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Panics(message) => write!(f, "it panics: {message}"),
            Self::Fails(reason) => write!(f, "{reason}"),
            Self::Invalid(error) => write!(f, "its output is not valid: {}", error.message),
            Self::Differs => write!(f, "its output behaves differently from its input"),
            Self::Endless => write!(f, "its output runs on and on, though its input ends"),
        }
    }
}

crate::keywords! {
    /// The outcome of a whole check.
    pub enum Verdict: "a verdict" {
        /// All rungs behave alike, if only by the same trap.
        Agree = "agree",
        /// A pass is at fault.
        Differ = "differ",
        /// A budget or a stack ran out, so there is no telling.
        Inconclusive = "inconclusive",
    }
}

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
    pub fn new(settings: Settings) -> Self {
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
        let broken = match failure {
            Some(Failure::Refused(pass)) => return self.explain_refusal(&rungs, &pass),
            Some(Failure::Broke(pass, fault)) => Some((*pass, *fault)),
            None => None,
        };

        let mut report = Report { stages: Vec::new() };
        for rung in rungs {
            let before = report.stages.last().and_then(|stage| stage.behaviour.as_ref());
            report.stages.push(self.run(rung, before, input));
            if report.blamed().is_some() {
                return Ok(report);
            }
        }
        report.stages.extend(broken.map(|(pass, fault)| Stage {
            pass,
            program: None,
            behaviour: None,
            finding: Finding::Wrong(fault),
        }));
        Ok(report)
    }

    fn run(
        &self,
        Rung { pass, program, .. }: Rung,
        before: Option<&Behaviour>,
        input: &mut Replay,
    ) -> Stage {
        let allowed = match before {
            None => self.max_steps.unwrap_or(self.first_steps),
            // A rung that never ended sets no pace, but what it printed can still be compared.
            Some(before) if !before.ended() => self.spare_steps,
            Some(before) => before.steps.saturating_mul(SLOWDOWN).saturating_add(self.spare_steps),
        };
        let granted = allowed.min(self.max_steps.unwrap_or(u64::MAX));
        let outcome =
            panics::catch(|| Behaviour::of(&*program, &self.settings, granted, before, input));
        let (behaviour, finding) = match outcome {
            Ok(Ok(behaviour)) => {
                let finding = behaviour.judge(before, granted == allowed);
                (Some(behaviour), finding)
            }
            Ok(Err(diagnostic)) => (None, Finding::Wrong(Fault::Invalid(diagnostic))),
            Err(message) => (None, Finding::Wrong(Fault::Panics(message))),
        };
        Stage { pass, program: Some(program), behaviour, finding }
    }

    /// If a program was sound when it was parsed, and a pass broke it before it was checked, the
    /// refusal is that pass's fault and not the user's.
    fn explain_refusal(&self, rungs: &[Rung], refuser: &AnyPass) -> Result<Report, Refused> {
        let mut stages = Vec::new();
        for Rung { pass, program, .. } in rungs.iter().take_while(|_| refuser.checks()) {
            let mistake =
                panics::catch(|| program.verify(self.settings.word).err()).unwrap_or(None);
            let (pass, program) = (pass.clone(), Some(program.clone()));
            let finding =
                mistake.map_or(Finding::Agrees, |mistake| Finding::Wrong(Fault::Invalid(mistake)));
            let is_broken = finding != Finding::Agrees;
            stages.push(Stage { pass, program, behaviour: None, finding });
            if is_broken {
                return if stages.len() > 1 { Ok(Report { stages }) } else { Err(Refused) };
            }
        }
        Err(Refused)
    }
}

impl Report {
    /// The pass that is at fault, and how.
    pub fn blamed(&self) -> Option<(&Stage, &Fault)> {
        let stage = self.stages.last()?;
        if let Finding::Wrong(fault) = &stage.finding { Some((stage, fault)) } else { None }
    }

    /// The name of the pass that is at fault.
    pub fn blamed_pass(&self) -> Option<&str> {
        self.blamed().map(|(stage, _)| stage.pass.name())
    }

    /// What the last rung that was run did.
    pub fn behaviour(&self) -> Option<&Behaviour> {
        self.stages.iter().rev().find_map(|stage| stage.behaviour.as_ref())
    }

    /// The outcome.
    pub fn verdict(&self) -> Verdict {
        if self.blamed().is_some() {
            Verdict::Differ
        } else if self.stages.iter().all(|stage| stage.finding == Finding::Agrees) {
            Verdict::Agree
        } else {
            Verdict::Inconclusive
        }
    }
}
