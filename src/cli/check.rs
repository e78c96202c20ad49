//! `rungs check`

use std::collections::HashSet;

use super::arguments::{self, Choice};
use super::external::Remarks;
use super::job::Job;
use super::verdicts::Checked;
use super::watch::{self, Stream, Watcher};
use super::{Outcome, Status, blame, console, files, guard, verdicts};
use crate::check::{Replay, Report, Stage};
use crate::{Compiler, Diagnostic};

pub fn check(compiler: &Compiler, arguments: &arguments::Check) -> Outcome {
    let arguments::Check { file, json, stop_after, chain, watching, running } = arguments;
    let bytes = files::read(file)?;
    let language =
        chain.lang.as_ref().map_or(compiler.front_end_for(file), |it| compiler.front_end(it));
    if let Ok(language) = language {
        let named = stop_after.iter().chain(watching.dump_after.iter().filter(|it| *it != "all"));
        for target in compiler.machines_of(language) {
            chain.find_passes(language, target, named.clone())?;
        }
    }
    let job_for = |target: Option<&str>| {
        let choice = Choice { target: target.map(str::to_owned), ..chain.clone() };
        Job::new(compiler, file, &bytes, &choice, Remarks::Shown)?.stop_after(stop_after.as_deref())
    };
    let jobs: Vec<Job> = match chain.target.as_deref() {
        Some("all") => match job_for(None)? {
            own if own.target.ladder.is_some() => vec![own],
            _ => compiler
                .targets()
                .iter()
                .map(|it| job_for(Some(it.name)))
                .collect::<Outcome<_>>()?,
        },
        target => vec![job_for(target)?],
    };

    let (mut input, mut reported) = (Replay::new(running.input()), HashSet::new());
    let mut all = Vec::new();
    for job in jobs {
        guard::keep_input(input.recorded());
        let report = check_one(&job, arguments, &mut input, &mut reported)?;
        all.push(Checked { job, report });
    }

    let mut text = match &all[..] {
        _ if *json => all.iter().map(line).collect(),
        [Checked { report, .. }] => report.iter().map(verdicts::rows).collect(),
        _ => verdicts::columns(&all),
    };
    if !json {
        text.extend(
            all.iter().filter_map(|Checked { job, report }| blame::explain(job, report.as_ref()?)),
        );
    }
    // The verdict stands even if nobody reads the table.
    let printed = console::output(text).err();
    Status::worst(&all.iter().map(status).chain(printed).collect::<Vec<_>>()).into_outcome()
}

/// `reported` keeps one mistake from being shown once for each target.
fn check_one(
    job: &Job,
    arguments::Check { watching, running, .. }: &arguments::Check,
    input: &mut Replay,
    reported: &mut HashSet<Diagnostic>,
) -> Outcome<Option<Report>> {
    let mut watcher = Watcher::new(job, watching, Stream::Error)?;
    let (report, diagnostics) = job.check(&running.budgets, input, |rung| watcher.see(rung))?;
    for diagnostic in diagnostics {
        if reported.insert(diagnostic.clone()) {
            console::report(&diagnostic, &job.source);
        }
    }
    if let Some(Stage { program: Some(program), behaviour, .. }) =
        report.as_ref().and_then(|report| report.stages.last())
    {
        watch::stats(watching, &**program, behaviour.as_ref().map(|behaviour| behaviour.steps));
    }
    Ok(report)
}

fn line(Checked { job, report }: &Checked) -> String {
    let mut line = verdicts::json(report.as_ref());
    line["target"] = job.target.name.into();
    format!("{line}\n")
}

fn status(checked: &Checked) -> Status {
    checked.report.as_ref().map_or(Status::Refused, verdicts::status)
}
