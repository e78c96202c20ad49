//! One HTML page for a whole compilation.
//!
//! This gathers what there is to see as JSON, whose shape `page/data.js` describes. The script in
//! `page/` only shows that: it runs no program, and knows no machine.

mod blame;
mod graphs;
mod html;
mod listings;
mod recording;
mod table;

use std::collections::BTreeSet;
use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};

use rungs_framework::check::{Finding, Report, Stage};
use rungs_framework::{AnyPass, Header, Rung, Settings, Source};
use serde_json::{Value, json};

use self::blame::Parting;
use self::graphs::Graphs;
pub use self::graphs::{Analyses, Clashes, Flow, Home, Interferences};
use self::listings::Listings;
use self::recording::{Recordings, Stretch};
use crate::Platform;
use crate::stepper::{Input, Stepper};

/// The page shows no more of the input than this many bytes.
const INPUT_SHOWN: usize = 1 << 12;

/// A compilation that has been checked.
pub struct Page<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// Its machine.
    pub target: Platform,
    /// What finds the graphs in its rungs.
    pub analyses: Analyses,
    /// The first line of its dumps. Machine code has none.
    pub header: Option<&'a Header>,
    /// The file that its positions refer to.
    pub source: &'a Source,
    /// All the passes, with those that the check did not reach.
    pub passes: &'a [AnyPass],
    /// The check.
    pub report: &'a Report,
    /// The report in one sentence.
    pub conclusion: &'a str,
    /// What the check's runs were given.
    pub input: &'a [u8],
    /// What their machines were loaded with.
    pub settings: Settings,
    /// The user's budget for each.
    pub max_steps: Option<u64>,
    /// How many steps of each run the page holds.
    pub record_steps: usize,
}

impl Page<'_> {
    /// The whole file.
    pub fn html(&self) -> String {
        let stages = &self.report.stages;
        let mut recordings = Recordings::default();
        let (runs, visited): (Vec<_>, Vec<_>) = self.record(&mut recordings).into_iter().unzip();

        let (mut code, mut graphs) = (Listings::default(), Graphs::default());
        let show = |(stage, visited): (&Stage, &BTreeSet<usize>)| {
            let program = stage.program.as_deref()?;
            let listing = survive(|| listings::print(program))?;
            let number = code.add(&listing, program.instructions().map(|_| visited));
            Some((number, graphs.control_flow(&(self.analyses.flows)(&listing), &listing)))
        };
        let shown: Vec<_> = stages.iter().zip(&visited).map(show).collect();
        let interference = survive(|| (self.analyses.interference)(stages, self.target.word));
        let interference = interference.flatten().map(|all| graphs.interference(&all));

        let rung = |(index, pass): (usize, &AnyPass)| {
            let (finding, result) = stages.get(index).map_or(("unreached", String::new()), outcome);
            let (listing, flows) = shown.get(index).cloned().flatten().unzip();
            json!({
                "pass": pass.name(),
                "ir": pass.ir(),
                "summary": pass.summary(),
                "finding": finding,
                "result": result,
                "listing": listing,
                "run": runs.get(index).unwrap_or(&json!("")),
                "flows": flows.unwrap_or_default(),
            })
        };
        // A dump does not hold its source, and a binary file is no text.
        let text = self.source.text();
        html::html(&json!({
            "file": self.file,
            "route": self.route(),
            "source": Some(text).filter(|text| !text.is_empty() && !text.contains('\0')),
            "input": String::from_utf8_lossy(&self.input[..self.input.len().min(INPUT_SHOWN)]),
            "verdict": self.report.verdict().word(),
            "conclusion": self.conclusion,
            "blame": blame::json(self.report, self.source),
            "rungs": self.passes.iter().enumerate().map(rung).collect::<Value>(),
            "code": code.json(),
            "recordings": recordings.json(),
            "graphs": graphs.json(),
            "interference": interference,
        }))
    }

    fn route(&self) -> String {
        match self.header {
            Some(it) => format!("{} → {}, {} chain", it.language, it.target, it.chain),
            None => format!("{} code", self.target.name),
        }
    }

    /// For each stage the number of its run, or else the reason why it has none, and the lines
    /// that the run has visited.
    fn record(&self, recordings: &mut Recordings) -> Vec<(Value, BTreeSet<usize>)> {
        let stages = &self.report.stages;
        let rung =
            |Stage { pass, program, .. }: &Stage| Some(Rung::new(pass.clone(), program.clone()?));
        let rungs: Vec<Rung> = stages.iter().map_while(rung).collect();
        let (input, parting) =
            (Input::new(Cursor::new(self.input.to_vec())), Parting::of(self.report));

        let run = |(index, stage): (usize, &Stage)| {
            let mut visited = BTreeSet::new();
            let Some(behaviour) = &stage.behaviour else {
                return ("it was not run".into(), visited);
            };
            let parting = parting.as_ref().filter(|_| index + 2 >= stages.len());
            let parts_at = parting.and_then(|parting| parting.byte_for(behaviour));
            let stretch = Stretch { steps: self.record_steps, parts_at };
            let recorded = survive(|| {
                let Self { target, settings, max_steps, .. } = *self;
                Stepper::new(&rungs[..=index], target, settings, max_steps, input.clone())
                    .map(|stepper| recordings.add(stepper, stretch, &mut visited))
            });
            let run = match recorded {
                Some(Ok(number)) => number.into(),
                Some(Err(error)) => error.message.into(),
                None => "its machine panics when it is looked at".into(),
            };
            (run, visited)
        };
        stages.iter().enumerate().map(run).collect()
    }
}

/// A stage's finding as a word, and what its run did.
fn outcome(Stage { finding, behaviour, .. }: &Stage) -> (&'static str, String) {
    let did = behaviour.as_ref().map(|behaviour| behaviour.summary()).unwrap_or_default();
    match finding {
        Finding::Agrees => ("agree", did),
        Finding::Unknown(reason) => ("inconclusive", format!("{did}; {reason}")),
        Finding::Wrong(_) if did.is_empty() => ("differ", "gives nothing that runs".to_owned()),
        Finding::Wrong(_) => ("differ", did),
    }
}

/// Looking at a student's IR or machine runs code that the check has not tried. If that panics,
/// the rest of the page is still worth having.
fn survive<T>(look: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(look)).ok()
}
