//! Cuts a failing program down to a few lines.
//!
//! The shrinker edits the text, guided by the positions in the parsed tree. It knows no language:
//! the real front end decides whether an edit has left a valid program, and the checker whether
//! the same pass still fails in the same way. So it works for a student's language too, and what
//! is left keeps its author's names and layout.

mod edits;
mod nodes;
mod words;

use std::collections::HashSet;
use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use self::edits::Edit;
use self::nodes::Nodes;
use crate::check::{Checker, Fault, Report};
use crate::{Climb, Context, Route, Source};

/// After this long the shrinker settles for what it has.
const PATIENCE: Duration = Duration::from_secs(60);
/// Many edits make a program endless, so a try gets far fewer steps than a real check.
const SPARE_STEPS: u64 = 20_000;

/// A program and an input on which a pass is wrong.
pub struct Counterexample {
    /// The program.
    pub source: Source,
    /// Its input.
    pub input: Vec<u8>,
    /// Its check, which blames a pass.
    pub report: Report,
}

impl Counterexample {
    /// The smallest variant that can be found for which `checker` blames the same pass, for the
    /// same kind of fault.
    pub fn shrink(self, route: &Route, checker: &Checker) -> Self {
        let Some(symptom) = Symptom::of(&self.report) else { return self };
        let steps = self.report.stages[0].behaviour.as_ref().map_or(0, |first| first.steps);
        let hasty = Checker {
            first_steps: steps.saturating_mul(2).saturating_add(SPARE_STEPS),
            spare_steps: SPARE_STEPS,
            ..*checker
        };
        let mut shortened = route.clone();
        shortened.ladder = route.ladder.up_to(self.report.stages.len());
        let mut shrinker = Shrinker {
            route: shortened,
            checker: Checker { max_steps: None, ..hasty },
            symptom: &symptom,
            source: self.source.clone(),
            input: self.input.clone(),
            tried: HashSet::new(),
            hasher: RandomState::new(),
            deadline: Instant::now() + PATIENCE,
        };
        shrinker.run();

        let Shrinker { source, input, .. } = shrinker;
        match route.check(checker, &source, &input) {
            Ok(report) if Symptom::of(&report).as_ref() == Some(&symptom) => {
                Self { source, input, report }
            }
            _ => self,
        }
    }
}

/// What must stay the same.
#[derive(PartialEq)]
struct Symptom {
    pass: String,
    fault: std::mem::Discriminant<Fault>,
    /// Whether the two runs end alike, so that only their output differs.
    ends_alike: bool,
    /// Where in its own code the pass panicked.
    panicked_at: Option<String>,
}

impl Symptom {
    fn of(report: &Report) -> Option<Self> {
        let (stage, fault) = report.blamed()?;
        let mut ends = report.stages.iter().rev().map(|stage| Some(stage.behaviour.as_ref()?.stop));
        let panicked_at = match fault {
            Fault::Panics(message) => {
                message.rsplit_once("(at ").map(|(_, place)| place.to_owned())
            }
            _ => None,
        };
        let (pass, fault) = (stage.step.name().to_owned(), std::mem::discriminant(fault));
        Some(Self { pass, fault, ends_alike: ends.next() == ends.next(), panicked_at })
    }
}

struct Shrinker<'a> {
    route: Route,
    checker: Checker,
    symptom: &'a Symptom,
    source: Source,
    input: Vec<u8>,
    tried: HashSet<u64>,
    hasher: RandomState,
    deadline: Instant,
}

impl Shrinker<'_> {
    fn run(&mut self) {
        // The coarse edits come first, and again whenever a finer one has made headway.
        while self.sweep(|nodes| nodes.deletions()) | self.sweep(|nodes| nodes.hoists())
            || self.sweep(|nodes| nodes.replacements())
            || self.shrink_input()
            || self.sweep(|nodes| words::everywhere(nodes.text))
            || self.sweep(|nodes| words::deletions(nodes.text))
        {}
        while let Some(folded) = edits::folds(self.source.text())
            .into_iter()
            .find(|text| self.still_fails(text, &self.input))
        {
            self.source = Source::new(self.source.name(), folded);
        }
    }

    /// Tries each edit that `propose` gives, and says whether any was kept.
    fn sweep(&mut self, propose: fn(&Nodes) -> Vec<Edit>) -> bool {
        let (mut position, mut kept) = (0, false);
        loop {
            let source = self.source.clone();
            let edits = propose(&Nodes::new(&source, &self.outline()));
            let mut texts = edits.iter().skip(position).map(|edit| edit.apply(source.text()));
            let Some(failed) = texts.position(|text| self.attempt(text, self.input.clone())) else {
                return kept;
            };
            (position, kept) = (position + failed, true);
        }
    }

    fn shrink_input(&mut self) -> bool {
        let mut kept = false;
        while words::inputs(&self.input)
            .into_iter()
            .any(|input| self.attempt(self.source.text().to_owned(), input))
        {
            kept = true;
        }
        kept
    }

    /// Keeps a variant if it is smaller and fails as before.
    fn attempt(&mut self, text: String, input: Vec<u8>) -> bool {
        let is_smaller = (weight(text.as_bytes()), weight(&input))
            < (weight(self.source.text().as_bytes()), weight(&self.input));
        let keeps = is_smaller
            && self.tried.insert(self.hasher.hash_one((&text, &input)))
            && self.still_fails(&text, &input);
        if keeps {
            (self.source, self.input) = (Source::new(self.source.name(), text), input);
        }
        keeps
    }

    fn still_fails(&self, text: &str, input: &[u8]) -> bool {
        let ends =
            |report: &Report| report.stages[0].behaviour.as_ref().is_none_or(|first| first.ended());
        Instant::now() < self.deadline
            && (self.route.check(&self.checker, &Source::new(self.source.name(), text), input))
                .is_ok_and(|report| {
                    ends(&report) && Symptom::of(&report).as_ref() == Some(self.symptom)
                })
    }

    fn outline(&self) -> Vec<crate::Outline> {
        let context = Context::new(self.route.target.word);
        let parsed =
            Climb::from_source(self.source.clone(), self.route.ladder.steps(), &context).next();
        parsed.and_then(Result::ok).map(|rung| rung.program.outline()).unwrap_or_default()
    }
}

/// Fewer characters are smaller, and of as many the ones that sort first. Layout does not count.
fn weight(text: &[u8]) -> (usize, Vec<u8>) {
    let solid: Vec<u8> = text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
    (solid.len(), solid)
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((stage, fault)) = self.report.blamed() {
            writeln!(f, "`{}` is wrong: {fault}\n", stage.step.name())?;
        }
        self.source.text().lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        if !self.input.is_empty() {
            writeln!(f, "\n  with the input {}", crate::Text::from(&self.input[..]))?;
        }
        write!(f, "{}", self.report.evidence(&self.source))
    }
}
