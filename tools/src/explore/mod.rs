//! One HTML page for a whole compilation.
//!
//! This gathers what there is to see as JSON, whose shape `page/data.js` describes. The script in
//! `page/` only shows that: it runs no program, and knows no machine.

mod blame;
mod fields;
mod graphs;
mod html;
mod listings;
mod recording;
mod stretch;
mod symbols;
mod table;

use std::collections::BTreeSet;
use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};

use rungs_framework::check::{Behaviour, Finding, Report, Stage};
use rungs_framework::flow::pictures::BlockIr;
use rungs_framework::{AnyPass, Header, Rung, Settings, Source, Stop, Trap};
use serde_json::{Value, json};

use self::blame::Parting;
pub use self::graphs::{Analyses, Clashes, Flow, Home, Interferences, sound_program};
use self::graphs::{Graphs, described};
use self::listings::Listings;
use self::recording::Recordings;
use self::stretch::{Event, Stretch};
use crate::Platform;
use crate::stepper::{Input, Stepper};

/// The page shows no more of the input than this many bytes.
const INPUT_SHOWN: usize = 1 << 12;
/// To step to the end of a longer run takes seconds, so only the last rung's is followed there.
const LONGEST_FOLLOWED: u64 = 1 << 24;

/// A compilation that has been checked.
pub struct Page<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// What tells this chain from one that stands beside it.
    pub name: &'a str,
    /// Its machine.
    pub target: Platform,
    /// What finds the graphs in the standard IRs.
    pub analyses: Analyses,
    /// The IRs that describe their blocks.
    pub blocks: &'a [BlockIr],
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

/// What all the rungs of a page share.
#[derive(Default)]
struct Tables {
    code: Listings,
    recordings: Recordings,
    graphs: Graphs,
}

impl Page<'_> {
    /// The whole file. It may hold a second chain, which has had the same file and input.
    pub fn html(&self, beside: Option<&Page>) -> String {
        let mut tables = Tables::default();
        let mut data = self.chain(&mut tables);
        data["beside"] = beside.map(|other| other.chain(&mut tables)).into();
        // A dump does not hold its source, and a binary file is no text.
        let text = Some(self.source.text()).filter(|text| !text.is_empty() && !text.contains('\0'));
        let input = &self.input[..self.input.len().min(INPUT_SHOWN)];
        data["file"] = self.file.into();
        data["source"] = text.into();
        data["input"] = String::from_utf8_lossy(input).into();
        data["code"] = tables.code.json();
        data["recordings"] = tables.recordings.json();
        data["graphs"] = tables.graphs.json();
        html::html(&data)
    }

    fn chain(&self, Tables { code, recordings, graphs }: &mut Tables) -> Value {
        let stages = &self.report.stages;
        let rung =
            |Stage { pass, program, .. }: &Stage| Some(Rung::new(pass.clone(), program.clone()?));
        let rungs: Vec<Rung> = stages.iter().map_while(rung).collect();
        let (runs, visited): (Vec<_>, Vec<_>) = self.record(&rungs, recordings).into_iter().unzip();

        let show = |(stage, visited): (&Stage, &BTreeSet<usize>)| {
            let program = stage.program.as_deref()?;
            let listing = survive(|| listings::print(program))?;
            let number = code.add(&listing, program.instructions().map(|_| visited));
            let flows = survive(|| described::flows(self.blocks, program, &listing)).flatten();
            let flows = flows.unwrap_or_else(|| (self.analyses.flows)(&listing));
            Some((number, graphs.control_flow(&flows, &listing)))
        };
        let shown: Vec<_> = stages.iter().zip(&visited).map(show).collect();
        let interference = survive(|| {
            described::interference(self.blocks, stages)
                .or_else(|| (self.analyses.interference)(stages, self.target.word))
        });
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
                "cost": stages.get(index).and_then(cost),
                "listing": listing,
                "run": runs.get(index).unwrap_or(&json!("")),
                "flows": flows.unwrap_or_default(),
            })
        };
        json!({
            "name": self.name,
            "route": self.route(),
            "verdict": self.report.verdict().word(),
            "conclusion": self.conclusion,
            "blame": blame::json(self.report, self.source),
            "trap": blame::trap(self.report),
            "rungs": self.passes.iter().enumerate().map(rung).collect::<Value>(),
            "interference": interference,
            "symbols": survive(|| symbols::json(&rungs, self.target)),
        })
    }

    fn route(&self) -> String {
        match self.header {
            Some(it) => format!("{} → {}, {} chain", it.language, it.target, it.chain),
            None => format!("{} code", self.target.name),
        }
    }

    /// For each stage the number of its run, or else the reason why it has none, and the lines
    /// that the run has visited.
    fn record(&self, rungs: &[Rung], recordings: &mut Recordings) -> Vec<(Value, BTreeSet<usize>)> {
        let input = Input::new(Cursor::new(self.input.to_vec()));
        let run = |(index, stage): (usize, &Stage)| {
            let mut visited = BTreeSet::new();
            let Some(behaviour) = &stage.behaviour else {
                return ("it was not run".into(), visited);
            };
            let stretch = Stretch { steps: self.record_steps, holds: self.event(index, behaviour) };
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
        self.report.stages.iter().enumerate().map(run).collect()
    }

    /// What the reader will look for in a rung's run.
    fn event(&self, rung: usize, run: &Behaviour) -> Event {
        let later = self.report.stages.len() - 1 - rung;
        match run.stop {
            _ if self.report.blamed().is_some() => {
                let parting = Parting::of(self.report).filter(|_| later < 2);
                parting.and_then(|it| it.byte_for(run)).map_or(Event::Start, Event::Parting)
            }
            // A recursion runs away from its start, and by its end is too deep to draw.
            Stop::Trap(Trap::Stack) => Event::Start,
            Stop::Trap(_) if run.steps <= LONGEST_FOLLOWED || later == 0 => Event::End,
            _ => Event::Start,
        }
    }
}

/// How many instructions a stage has, if it is machine code, and how many steps its whole run took.
fn cost(Stage { program, behaviour, .. }: &Stage) -> Option<Value> {
    let run = behaviour.as_ref().filter(|run| run.ended())?;
    Some(json!([program.as_ref()?.instructions()?, run.steps]))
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
/// the rest of the page is still worth having. No verdict will hold the message, so unlike a
/// panic in a check it is printed as usual.
fn survive<T>(look: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(look)).ok()
}
