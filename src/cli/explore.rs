//! `rungs explore`

use std::path::Path;

use super::arguments::{Beside, Choice};
use super::external::Remarks;
use super::job::Job;
use super::{Outcome, Status, arguments, console, files, guard, usage, verdicts};
use crate::check::{Replay, Report};
use crate::explore::Page;
use crate::{Compiler, Diagnostic, Route, graphs};

/// One of the page's chains, with its check.
struct Explored<'a> {
    name: &'static str,
    job: Job<'a>,
    report: Report,
    conclusion: String,
}

pub fn explore(compiler: &Compiler, arguments: &arguments::Explore) -> Outcome {
    let arguments::Explore { file, output, record_steps, stop_after, chain, running, .. } =
        arguments;
    let (bytes, standard) = (files::read(file)?, Compiler::standard());
    let open = |compiler, choice: &Choice| Job::new(compiler, file, &bytes, choice, Remarks::Shown);
    let last = stop_after.as_deref();
    let mut jobs = vec![(chain.variant().word(), open(compiler, chain)?.stop_after(last)?)];
    if let Some(beside) = arguments.beside {
        if jobs[0].1.route.is_none() {
            return Err(usage("`--beside` needs source, since each chain starts there"));
        }
        let ((name, choice), is_standard) = (beside.choice(chain), beside == Beside::Standard);
        let mut job = open(if is_standard { &standard } else { compiler }, &choice)?;
        if is_standard && let Some(Route { front_end, target, variant, .. }) = &job.route {
            // The guard would take its passes for the user's own of the same names.
            job.chain = front_end.route_to(target, *variant)?.chain;
        }
        if is_standard || name == jobs[0].0 {
            jobs[0].0 = "yours";
        }
        // A pass that only the first chain has cannot end the second.
        let last = last.filter(|pass| job.chain.position(pass).is_ok());
        jobs.push((name, job.stop_after(last)?));
    }
    let output = output.clone().unwrap_or_else(|| file.with_extension("html"));
    files::keep_apart(file, &output)?;

    let mut input = Replay::new(running.input());
    let all = check(jobs, running, &mut input)?;
    let file = file.display().to_string();
    let pages = Vec::from_iter(all.iter().map(|Explored { name, job, report, conclusion }| Page {
        file: &file,
        name,
        target: job.target.into(),
        analyses: graphs::ANALYSES,
        blocks: &job.target.blocks,
        header: job.header.as_ref(),
        source: &job.source,
        passes: job.passes(),
        report,
        conclusion,
        input: input.recorded(),
        max_steps: running.budgets.max_steps,
        settings: running.budgets.settings(job.target.word),
        record_steps: *record_steps,
    }));
    let html = pages[0].html(pages.get(1));

    let written = if output == Path::new("-") {
        console::output(html)
    } else {
        files::write(&output, html.as_bytes())?;
        console::output(format!("{}wrote {}\n", conclusions(&all), output.display()))
    };
    let statuses = all.iter().map(|it| verdicts::status(&it.report)).chain(written.err());
    Status::worst(&Vec::from_iter(statuses)).into_outcome()
}

/// Checks each chain. What both say of the program is said once.
fn check<'a>(
    jobs: Vec<(&'static str, Job<'a>)>,
    running: &arguments::Running,
    input: &mut Replay,
) -> Outcome<Vec<Explored<'a>>> {
    let mut said: Vec<Diagnostic> = Vec::new();
    let check = |(name, job): (_, Job<'a>)| {
        let (report, diagnostics) = job.check(&running.budgets, input, |_| Ok(()))?;
        guard::keep_input(input.recorded());
        let news = diagnostics.iter().filter(|each| !said.contains(each));
        news.for_each(|each| console::report(each, &job.source));
        said = diagnostics;
        let report = report.ok_or(Status::Refused)?;
        Ok(Explored { name, job, conclusion: verdicts::conclusion(&report), report })
    };
    jobs.into_iter().map(check).collect()
}

fn conclusions(all: &[Explored]) -> String {
    match all {
        [only] => format!("{}\n", only.conclusion),
        _ => all.iter().map(|it| format!("{}: {}\n", it.name, it.conclusion)).collect(),
    }
}

impl Beside {
    /// The second chain's name, and the flags that choose it. It has none of the external passes.
    fn choice(self, first: &Choice) -> (&'static str, Choice) {
        let own = Choice { insert_after: Vec::new(), replace: Vec::new(), ..first.clone() };
        if self == Self::Standard {
            return ("standard", own);
        }
        let (textbook, optimise) = (self == Self::Textbook, self == Self::Optimising);
        let choice = Choice { textbook, optimise, ..own };
        (choice.variant().word(), choice)
    }
}
