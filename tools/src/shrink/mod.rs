//! Cuts a failing program down to a few lines.
//!
//! The shrinker edits the text, guided by the positions in the parsed tree. It knows no grammar:
//! the real front end decides whether an edit has left a valid program, and the checker whether
//! the same pass still fails in the same way. So it works for a student's language too, and what
//! is left keeps its author's names and layout.

mod edits;
mod layout;
mod nodes;
mod trial;
mod words;

use std::collections::HashSet;
use std::fmt;
use std::time::{Duration, Instant};

use rungs_framework::check::{Checker, Report};
use rungs_framework::{Source, Text};

use self::edits::Edit;
use self::layout::FEW_LINES;
use self::nodes::Nodes;
use self::trial::{Parsed, Trial, Verdict};
use crate::Subject;

/// After this long the shrinker settles for what it has.
const PATIENCE: Duration = Duration::from_secs(60);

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
        deadline: Instant::now() + PATIENCE,
    };
    shrinker.cut(subject.show);
    shrinker.lay_out();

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
    deadline: Instant,
}

impl Shrinker {
    /// `show` is how the language shows a value, if that is known.
    fn cut(&mut self, show: Option<&str>) {
        self.sweep(|nodes| nodes.mentions());
        loop {
            // The coarse edits come first, and again whenever a finer one has made headway.
            let mut has_cut = false;
            while self.sweep(|nodes| nodes.deletions()) | self.sweep(|nodes| nodes.hoists())
                || show.is_some_and(|show| self.sweep(|nodes| nodes.displays(show)))
                || self.sweep(|nodes| nodes.replacements())
                || self.sweep(|nodes| words::everywhere(nodes.text))
                || self.shrink_input()
                || self.sweep(|nodes| words::deletions(nodes.text))
            {
                has_cut = true;
            }
            if !has_cut {
                return;
            }
            self.in_vain.clear();
        }
    }

    /// Tries each edit that `propose` gives, and says whether any was kept.
    fn sweep(&mut self, propose: impl Fn(&Nodes) -> Vec<Edit>) -> bool {
        let (mut position, mut kept) = (0, false);
        loop {
            let edits = propose(&Nodes::new(&self.best.source, &self.best.outline));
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
        let is_content = self.trial.has_run_enough()
            && text.lines().count() <= FEW_LINES
            && !self.trial.knows(&variant, &self.input);
        if is_content || weight(&variant) >= weight(&self.best) {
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

    fn lay_out(&mut self) {
        self.adopt(layout::indented(self.best.source.text()));
        while Instant::now() < self.deadline
            && layout::folds(self.best.source.text()).into_iter().any(|text| self.adopt(text))
        {
        }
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
fn weight(Parsed { source, outline, .. }: &Parsed) -> (usize, usize, Vec<(usize, &str)>) {
    let tokens = words::tokens(source.text());
    let words = tokens.iter().map(|token| &source.text()[token.clone()]);
    let numbers = words.filter(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    (outline.len(), tokens.len(), numbers.map(|number| (number.len(), number)).collect())
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some((stage, fault)) = self.report.blamed() {
            writeln!(f, "`{}` is wrong: {fault}\n", stage.pass.name())?;
        }
        self.source.text().lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        if !self.input.is_empty() {
            writeln!(f, "\n  with the input {}", Text::from(&self.input[..]))?;
        }
        write!(f, "{}", self.report.evidence(&self.source))
    }
}
