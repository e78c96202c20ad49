//! The ways in which `check` shows what it found.

use serde_json::{Value, json};

use super::Status;
use super::console::{paint, table};
use super::job::Job;
use crate::check::{Finding, Report, Stage, Verdict, accuse};

/// What became of one target. A program that was refused has no report.
pub struct Checked<'a> {
    pub job: Job<'a>,
    pub report: Option<Report>,
}

/// One target: a row for each pass, and the verdict.
pub fn rows(report: &Report) -> String {
    let row = |stage: &Stage| {
        let (steps, did) = stage
            .behaviour
            .as_ref()
            .map(|it| (it.steps.to_string(), it.summary()))
            .unwrap_or_default();
        vec![stage.pass.name().to_owned(), stage.pass.ir(), steps, word(&stage.finding), did]
    };
    let heading = ["pass", "IR", "steps", "", "result"].map(str::to_owned).to_vec();
    let rows: Vec<_> = [heading].into_iter().chain(report.stages.iter().map(row)).collect();
    format!("{}\n{}\n", table(&rows, |column| column == 2), painted_conclusion(report))
}

/// Several targets: a column for each, with the steps that each rung took.
pub fn columns(all: &[Checked]) -> String {
    if all.iter().all(|checked| checked.report.is_none()) {
        return String::new();
    }
    let row = |title: &str, cell: &dyn Fn(&Checked) -> String| {
        [title.to_owned()].into_iter().chain(all.iter().map(cell)).collect::<Vec<_>>()
    };
    let mut rows = vec![row("steps after", &|checked| checked.job.target.name.to_owned())];
    for pass in merged_passes(all) {
        rows.push(row(pass, &|checked| {
            let mut stages = checked.report.iter().flat_map(|report| &report.stages);
            match stages.find(|stage| stage.pass.name() == pass) {
                Some(Stage { finding: Finding::Agrees, behaviour: Some(it), .. }) => {
                    it.steps.to_string()
                }
                Some(stage) => word(&stage.finding),
                None => "-".to_owned(),
            }
        }));
    }
    let conclusions = all.iter().map(|Checked { job, report }| {
        let did =
            report.as_ref().filter(|it| it.verdict() == Verdict::Agree).and_then(Report::behaviour);
        let did = did.map(|did| format!("; each {}", did.summary())).unwrap_or_default();
        format!(
            "{}: {}{did}\n",
            job.target.name,
            report.as_ref().map_or(paint("refused", Status::Refused), painted_conclusion)
        )
    });
    format!("{}\n{}", table(&rows, |column| column > 0), conclusions.collect::<String>())
}

/// One check, or without a report a refusal, as JSON.
pub fn json(report: Option<&Report>) -> Value {
    let stage = |stage: &Stage| {
        let did = stage.behaviour.as_ref();
        let (finding, reason) = match &stage.finding {
            Finding::Agrees => ("agree", None),
            Finding::Unknown(reason) => ("inconclusive", Some((*reason).to_owned())),
            Finding::Wrong(fault) => ("differ", Some(fault.to_string())),
        };
        json!({
            "pass": stage.pass.name(),
            "ir": stage.pass.ir(),
            "finding": finding,
            "reason": reason,
            "steps": did.map(|did| did.steps),
            "end": did.map(|did| did.stop.to_string()),
            "output": did.map(|did| String::from_utf8_lossy(&did.output)),
        })
    };
    json!({
        "verdict": report.map_or(Verdict::Inconclusive, Report::verdict).word(),
        "blamed": report.and_then(Report::blamed_pass),
        "refused": report.is_none(),
        "stages": report.iter().flat_map(|report| &report.stages).map(stage).collect::<Value>(),
    })
}

pub fn status(report: &Report) -> Status {
    match report.verdict() {
        Verdict::Agree => Status::Success,
        Verdict::Differ => Status::Fault,
        Verdict::Inconclusive if report.flaw.is_some() => Status::Refused,
        Verdict::Inconclusive => Status::Inconclusive,
    }
}

fn word(finding: &Finding) -> String {
    match finding {
        Finding::Agrees => paint("ok", Status::Success),
        Finding::Unknown(_) => paint("?", Status::Inconclusive),
        Finding::Wrong(_) => paint("WRONG", Status::Fault),
    }
}

fn painted_conclusion(report: &Report) -> String {
    paint(&conclusion(report), status(report))
}

pub fn conclusion(report: &Report) -> String {
    if let Some((stage, fault)) = report.blamed() {
        return accuse(stage.pass.name(), fault);
    }
    let unknown = report.stages.iter().find_map(|stage| match stage.finding {
        Finding::Unknown(reason) => {
            Some(format!("no verdict after `{}`: {reason}", stage.pass.name()))
        }
        _ => None,
    });
    unknown.unwrap_or_else(|| match report.stages.len() {
        1 => "there is only one rung, so nothing can differ".to_owned(),
        count => format!("all {count} rungs agree"),
    })
}

/// The passes of all the chains, in an order that suits each.
fn merged_passes<'a>(all: &'a [Checked]) -> Vec<&'a str> {
    let mut merged: Vec<&str> = Vec::new();
    for checked in all {
        let mut next = 0;
        for pass in checked.job.passes() {
            let known = merged.iter().position(|&name| name == pass.name());
            next = 1 + known.unwrap_or_else(|| {
                merged.insert(next, pass.name());
                next
            });
        }
    }
    merged
}
