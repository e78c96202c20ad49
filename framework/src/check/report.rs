//! What a check has found.

use std::fmt;
use std::sync::Arc;

use super::Behaviour;
use crate::{AnyPass, Diagnostic, Ir, Rung, Span};

/// What a check found.
#[non_exhaustive]
pub struct Report {
    /// One for each pass, up to the first that is at fault.
    pub stages: Vec<Stage>,
    /// What is wrong with the first rung itself, if that is why no pass can be judged.
    #[doc(hidden)]
    pub flaw: Option<Diagnostic>,
    /// How many passes it took to find this out. A fault may show only some way after its pass.
    #[doc(hidden)]
    pub extent: usize,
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
    /// Its output does what no right program does. See [`Machine::misstep`](crate::Machine::misstep).
    Misstep(String),
    /// The later pass of this name refuses a program that it accepts without this one.
    Refused(String, Diagnostic),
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
            Self::Misstep(cause) => write!(f, "in its output, {cause}"),
            Self::Refused(by, error) => {
                write!(
                    f,
                    "`{by}` refuses its output, though the source is valid: {}",
                    error.message
                )
            }
        }
    }
}

/// The sentence in which every command puts the blame on a pass.
pub fn accuse(pass: &str, fault: impl fmt::Display) -> String {
    format!("`{pass}` is wrong: {fault}")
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

impl Stage {
    pub(super) fn of(rung: Rung, behaviour: Option<Behaviour>, finding: Finding) -> Self {
        Self { pass: rung.pass, program: Some(rung.program), behaviour, finding }
    }
}

impl Report {
    pub(super) fn new(stages: Vec<Stage>) -> Self {
        Self { extent: stages.len(), stages, flaw: None }
    }

    /// Puts the blame on the pass at `position`, and forgets those after it.
    pub(super) fn blame(&mut self, position: usize, fault: Fault) {
        self.stages.truncate(position + 1);
        self.stages[position].finding = Finding::Wrong(fault);
    }

    /// Blames no pass, since the program had this fault before any of them saw it.
    pub(super) fn acquit(&mut self, fault: &Fault) {
        self.stages.truncate(1);
        let first = &mut self.stages[0];
        first.finding = Finding::Unknown("the program itself is at fault");
        self.flaw = Some(match fault {
            Fault::Invalid(error) => error.clone(),
            Fault::Misstep(cause) => {
                let stuck = first.behaviour.as_ref().filter(|run| run.misstep.is_some());
                Diagnostic::error("stuck", cause).at(stuck.map_or(Span::NONE, |run| run.position))
            }
            other => Diagnostic::error("invalid", other.to_string()),
        });
    }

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
