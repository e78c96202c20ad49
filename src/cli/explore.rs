//! `rungs explore`

use std::path::Path;

use super::external::Remarks;
use super::job::Job;
use super::{Outcome, Status, arguments, console, files, verdicts};
use crate::check::Replay;
use crate::explore::Page;
use crate::{Compiler, graphs};

pub fn explore(compiler: &Compiler, arguments: &arguments::Explore) -> Outcome {
    let arguments::Explore { file, output, record_steps, stop_after, chain, running } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    let job = job.stop_after(stop_after.as_deref())?;
    let output = output.clone().unwrap_or_else(|| file.with_extension("html"));
    files::keep_apart(file, &output)?;

    let mut input = Replay::new(running.input());
    let (report, diagnostics) = job.check(&running.budgets, &mut input, |_| Ok(()))?;
    diagnostics.iter().for_each(|each| console::report(each, &job.source));
    let report = report.ok_or(Status::Refused)?;
    let conclusion = verdicts::conclusion(&report);
    let page = Page {
        file: &file.display().to_string(),
        target: job.target.into(),
        analyses: graphs::ANALYSES,
        header: job.header.as_ref(),
        source: &job.source,
        passes: job.passes(),
        report: &report,
        conclusion: &conclusion,
        input: input.recorded(),
        max_steps: running.budgets.max_steps,
        settings: running.budgets.settings(job.target.word),
        record_steps: *record_steps,
    };
    let html = page.html();

    let written = if output == Path::new("-") {
        console::output(html)
    } else {
        files::write(&output, html.as_bytes())?;
        console::output(format!("{conclusion}\nwrote {}\n", output.display()))
    };
    Status::worst(&[verdicts::status(&report), written.err().unwrap_or(Status::Success)])
        .into_outcome()
}
