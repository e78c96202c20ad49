//! Cuts a failing program down to a few lines.
//!
//! The shrinker edits the text, guided by the positions in the parsed tree. It knows no grammar:
//! the real front end decides whether an edit has left a valid program, and the checker whether
//! the same pass still fails in the same way. So it works for a student's language too, and what
//! is left keeps its author's names and layout.

mod layout;
mod nodes;
mod trial;
mod words;

use std::collections::HashSet;
use std::fmt;
use std::time::{Duration, Instant};

use rungs_framework::check::{Checker, Report, accuse};
use rungs_framework::{Source, Text};

use self::layout::VERY_FEW_LINES;
use self::trial::{Parsed, Trial, Verdict};
use crate::Subject;
use crate::syntax::{Edit, Syntax};

/// After this long the shrinker settles for what it has.
const PATIENCE: Duration = Duration::from_secs(60);

/// A run of more steps makes each try slow.
const LONG_RUN: u64 = 100_000;

/// A program and an input on which a pass is wrong.
#[non_exhaustive]
pub struct Counterexample {
    /// The program.
    pub source: Source,
    /// Its input.
    pub input: Vec<u8>,
    /// Its check, which blames a pass.
    pub report: Report,
}

/// The smallest variant of `source` and `input` that can be found for which `checker` blames the
/// same pass as `report` does, for the same kind of fault.
pub fn shrink(
    subject: &Subject,
    checker: &Checker,
    source: Source,
    input: Vec<u8>,
    report: Report,
) -> Counterexample {
    let whole = Counterexample { source, input, report };
    let Some(trial) = Trial::new(subject, checker, &whole.report) else { return whole };
    let Some(best) = trial.parse(whole.source.clone()) else { return whole };
    let mut shrinker = Shrinker {
        trial,
        best,
        input: whole.input.clone(),
        in_vain: HashSet::new(),
        laid_out: HashSet::new(),
        deadline: Instant::now() + PATIENCE,
    };
    let first = whole.report.stages.first().and_then(|stage| stage.behaviour.as_ref());
    if first.is_some_and(|run| run.steps > LONG_RUN) {
        shrinker.shorten_run();
    }
    // A cut may make way for another of any kind, and so may a new layout.
    while shrinker.cut(subject.show) | shrinker.lay_out() {}

    let Shrinker { trial, best: Parsed { source, .. }, input, .. } = shrinker;
    match subject.check(checker, &source, &input) {
        Ok(report) if report.blamed().is_some() && trial.is_shown_by(&report) => {
            Counterexample { source, input, report }
        }
        _ => whole,
    }
}

struct Shrinker {
    trial: Trial,
    best: Parsed,
    input: Vec<u8>,
    /// The edits that have lost the fault. They are likely to do so again, so they wait.
    in_vain: HashSet<Vec<[String; 3]>>,
    /// The texts that laying out has given, so that it cannot go round in a circle.
    laid_out: HashSet<String>,
    deadline: Instant,
}

impl Shrinker {
    /// A run is long because of large numbers, as a rule. So this lowers them all at once, in the
    /// text and in the input, as far as the fault allows.
    fn shorten_run(&mut self) {
        for cap in [10, 100, 1_000, 10_000] {
            let text = words::capped(&self.best.syntax, cap).apply(self.best.source.text());
            let input = words::capped_input(&self.input, cap);
            if let Some(variant) = self.parse(text)
                && self.trial.judge(&variant, &input) == Verdict::Fails
            {
                return (self.best, self.input) = (variant, input);
            }
        }
    }

    /// Says whether anything was cut. `show` is how the language shows a value, if that is known.
    fn cut(&mut self, show: Option<&str>) -> bool {
        self.in_vain.clear();
        let mut has_cut = self.sweep(Syntax::mentions);
        // The coarse edits come first, and again whenever a finer one has made headway.
        while self.sweep(Syntax::deletions) | self.sweep(Syntax::hoists)
            || show.is_some_and(|show| self.sweep(|syntax| syntax.displays(show)))
            || self.sweep(Syntax::replacements)
            || self.sweep(words::everywhere) | self.sweep(words::parameters)
            || self.sweep(Syntax::inlinings)
            || self.shrink_input()
            || self.sweep(words::deletions)
            || self.sweep(Syntax::pairs)
        {
            has_cut = true;
        }
        has_cut
    }

    /// Tries each edit that `propose` gives, and says whether any was kept.
    fn sweep(&mut self, propose: impl Fn(&Syntax) -> Vec<Edit>) -> bool {
        let (mut position, mut kept) = (0, false);
        loop {
            let edits = propose(&self.best.syntax);
            let Some(failed) = edits.iter().skip(position).position(|edit| self.attempt(edit))
            else {
                return kept;
            };
            (position, kept) = (position + failed, true);
        }
    }

    /// Keeps an edit if it leaves a smaller program that fails as before.
    fn attempt(&mut self, edit: &Edit) -> bool {
        let text = self.best.source.text();
        if Instant::now() > self.deadline || self.in_vain.contains(&edit.gist(text)) {
            return false;
        }
        let Some(variant) = self.parse(edit.apply(text)) else { return false };
        if weight(&variant) >= weight(&self.best) {
            return false;
        }
        match self.trial.judge(&variant, &self.input) {
            Verdict::Fails => {
                self.best = variant;
                return true;
            }
            Verdict::Passes => drop(self.in_vain.insert(edit.gist(text))),
            Verdict::Unfit => {}
        }
        false
    }

    fn shrink_input(&mut self) -> bool {
        let mut kept = false;
        while let Some(smaller) = words::inputs(&self.input).into_iter().find(|input| {
            Instant::now() < self.deadline && self.trial.judge(&self.best, input) == Verdict::Fails
        }) {
            (self.input, kept) = (smaller, true);
        }
        kept
    }

    /// Says whether that has changed anything.
    fn lay_out(&mut self) -> bool {
        let (before, lines) =
            (self.best.source.text().to_owned(), |text: &str| text.lines().count());
        // A language that is written in its own notation has a printer for its source.
        let is_neat = |printed: &String| {
            lines(printed) <= lines(&before).max(VERY_FEW_LINES)
                && self.parse(printed.clone()).is_some_and(|it| weight(&it) <= weight(&self.best))
        };
        let printed = self.best.printed().filter(is_neat);
        if !printed.is_some_and(|printed| self.adopt(printed)) {
            self.adopt(layout::indented(&before));
        }
        while Instant::now() < self.deadline
            && layout::folds(self.best.source.text()).into_iter().any(|text| self.adopt(text))
        {
        }
        self.laid_out.insert(self.best.source.text().to_owned())
            && self.best.source.text() != before
    }

    /// Keeps a text of any size, if it fails as before.
    fn adopt(&mut self, text: String) -> bool {
        let variant =
            self.parse(text).filter(|it| self.trial.judge(it, &self.input) == Verdict::Fails);
        variant.map(|variant| self.best = variant).is_some()
    }

    fn parse(&self, text: String) -> Option<Parsed> {
        self.trial.parse(Source::new(self.best.source.name(), text))
    }
}

/// Fewer nodes are smaller, then fewer tokens, and then smaller numbers. Names do not count.
fn weight(Parsed { syntax, .. }: &Parsed) -> (usize, usize, Vec<(usize, String)>) {
    let numbers = syntax.numbers().map(|(number, _)| (number.len(), number.to_owned()));
    (syntax.nodes.len(), syntax.tokens.len(), numbers.collect())
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((stage, fault)) = self.report.blamed() {
            writeln!(f, "{}\n", accuse(stage.pass.name(), fault))?;
        }
        self.source.text().lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        if !self.input.is_empty() {
            writeln!(f, "\n  with the input {}", Text::from(&self.input[..]))?;
        }
        write!(f, "{}", self.report.evidence(&self.source))
    }
}
