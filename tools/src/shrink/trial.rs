//! Decides whether a variant of a program still fails as the original did.
//!
//! A pass may be a slow command, so it is run as seldom as can be: not for a variant that is
//! invalid or endless, nor for one that parses to a tree that has been tried.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use rungs_framework::check::{Checker, Fault, Replay, Report};
use rungs_framework::{AnyPass, Climb, Context, Exhausted, Rung, Source, Stop, Trap, Word};

use crate::Subject;
use crate::syntax::Syntax;

/// Many edits make a program endless, so a try gets far fewer steps than a real check.
const SPARE_STEPS: u64 = 20_000;
/// A try counts as endless sooner too, at so many steps for each that the first rung takes.
const SLOWDOWN: u64 = 200;

pub struct Trial {
    /// The passes up to the one that is blamed.
    passes: Vec<AnyPass>,
    word: Word,
    checker: Checker,
    symptom: Symptom,
    verdicts: HashMap<u64, Verdict>,
    hasher: RandomState,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// It fails as the original did.
    Fails,
    /// It runs, but without that fault.
    Passes,
    /// It is refused, or it does not end.
    Unfit,
}

/// A variant, and its first rung if the parser gives one.
pub struct Parsed {
    pub source: Source,
    rung: Option<Rung>,
    pub syntax: Syntax,
}

/// What must stay the same.
#[derive(PartialEq)]
struct Symptom {
    pass: String,
    fault: std::mem::Discriminant<Fault>,
    /// Whether the two runs end alike, so that only their output differs. After a misstep it does
    /// not matter: a lost tail call fills the stack only in a long run.
    ends_alike: bool,
    /// Where in its own code the pass panicked.
    panicked_at: Option<String>,
}

impl Trial {
    /// Looks for the fault that `report` shows, if it shows one.
    pub fn new(subject: &Subject, checker: &Checker, report: &Report) -> Option<Self> {
        report.blamed()?;
        Some(Self {
            passes: subject.chain.up_to(report.extent).passes().to_vec(),
            word: subject.word,
            checker: hasty(checker, report),
            symptom: Symptom::of(report)?,
            verdicts: HashMap::new(),
            hasher: RandomState::new(),
        })
    }

    /// Gives nothing for a text that is refused, or that breaks a parser which is not to blame.
    pub fn parse(&self, source: Source) -> Option<Parsed> {
        let context = Context::new(self.word);
        let rung = Climb::from_source(source.clone(), &self.passes, &context).next()?.ok();
        let outline = rung.as_ref().map(|rung| rung.program.outline()).unwrap_or_default();
        let syntax = Syntax::new(&source, &outline);
        (rung.is_some() || self.passes.len() == 1).then_some(Parsed { source, rung, syntax })
    }

    pub fn judge(&mut self, parsed: &Parsed, input: &[u8]) -> Verdict {
        let key = self.key(parsed, input);
        let verdict = self.verdicts.get(&key).copied().unwrap_or_else(|| self.run(parsed, input));
        self.verdicts.insert(key, verdict);
        verdict
    }

    pub fn is_shown_by(&self, report: &Report) -> bool {
        Symptom::of(report).as_ref() == Some(&self.symptom)
    }

    fn key(&self, parsed: &Parsed, input: &[u8]) -> u64 {
        self.hasher.hash_one((parsed.printed().as_deref().unwrap_or(parsed.source.text()), input))
    }

    fn run(&mut self, parsed: &Parsed, input: &[u8]) -> Verdict {
        let (context, mut input) = (Context::new(self.word), Replay::new(input));
        let first = parsed.rung.iter().cloned().map(Ok);
        let first_only =
            Checker { max_steps: None, ..self.checker }.check(first.clone(), &mut input);
        let is_unfit = |first: Report| match first.behaviour() {
            Some(run) => !run.ended(),
            None => first.blamed_pass().is_some_and(|pass| pass != self.symptom.pass),
        };
        if first_only.is_ok_and(is_unfit) {
            return Verdict::Unfit;
        }
        let rest = match &parsed.rung {
            Some(rung) => Climb::from_program(rung.program.clone(), &self.passes[1..], &context),
            None => Climb::from_source(parsed.source.clone(), &self.passes, &context),
        };
        let Ok(report) = self.checker.check(first.chain(rest.wary()), &mut input) else {
            return Verdict::Unfit;
        };
        if !self.is_shown_by(&report) {
            return Verdict::Passes;
        }
        self.checker = hasty(&self.checker, &report);
        Verdict::Fails
    }
}

impl Parsed {
    /// Its first rung as text.
    pub fn printed(&self) -> Option<String> {
        self.rung.as_ref().map(|rung| rung.program.print().to_string())
    }
}

/// A checker with enough steps for programs like the one in `report`.
fn hasty(checker: &Checker, report: &Report) -> Checker {
    let runs = || report.stages.iter().filter_map(|stage| stage.behaviour.as_ref());
    let first = runs().next().map_or(0, |first| first.steps);
    let most = runs().filter(|run| run.ended()).map(|run| run.steps).max().unwrap_or(0);
    let room = |steps: u64| steps.saturating_mul(2).saturating_add(SPARE_STEPS);
    Checker {
        first_steps: room(first),
        spare_steps: SPARE_STEPS,
        max_steps: Some(room(most).saturating_add(first.saturating_mul(SLOWDOWN))),
        ..*checker
    }
}

impl Symptom {
    fn of(report: &Report) -> Option<Self> {
        let mut runs = report.stages.iter().rev().map(|stage| stage.behaviour.as_ref());
        let [after, before] = [(); 2].map(|()| runs.next().flatten().map(|run| run.stop));
        let is_endless = after == Some(Exhausted::Steps.into())
            && !matches!(before, None | Some(Stop::Budget(_) | Stop::Trap(Trap::Stack)));
        let (stage, fault) =
            if is_endless { (report.stages.last()?, &Fault::Endless) } else { report.blamed()? };
        let panicked_at = match fault {
            Fault::Panics(message) => {
                message.rsplit_once("(at ").map(|(_, place)| place.to_owned())
            }
            _ => None,
        };
        Some(Self {
            pass: stage.pass.name().to_owned(),
            fault: std::mem::discriminant(fault),
            ends_alike: after == before && !matches!(fault, Fault::Misstep(_)),
            panicked_at,
        })
    }
}
