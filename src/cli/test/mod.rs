//! `rungs test`

mod gradescope;
mod junit;
mod worker;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use rungs_tools::in_parallel;
use serde_json::Value;

use super::progress::Progress;
use super::{Outcome, Status, arguments, choice, console, files};
use crate::cases::{Case, Catalog, Mark, Recorded, Trial};
use crate::{Compiler, Diagnostic};

/// A trial that has been marked.
struct Marked<'a> {
    trial: &'a Trial,
    mark: Mark,
    /// Its line of `--json`.
    details: Value,
    time: Duration,
}

/// Words the marks for a file.
type Report = fn(&[Marked]) -> String;

pub fn test(compiler: &Compiler, arguments: &arguments::Test) -> Outcome {
    if let Some(order) = &arguments.worker {
        return worker::work(compiler, arguments, order);
    }
    let cases = Case::all_in(compiler, &arguments.folder)?;
    let reports: [(_, Report); 2] =
        [(&arguments.junit, junit::report), (&arguments.gradescope, gradescope::report)];
    for output in reports.iter().flat_map(|(file, _)| *file) {
        cases.iter().flat_map(Case::files).try_for_each(|file| files::keep_apart(&file, output))?;
    }
    if arguments.record {
        return record(compiler, &cases, arguments);
    }
    let targets = arguments.chain.targets(compiler)?;
    let (mut trials, stop_after) = (Vec::new(), arguments.stop_after.as_deref());
    for case in &cases {
        trials.extend(case.trials(compiler, &targets, arguments.chain.variant(), stop_after)?);
    }
    if let ([], &[target]) = (&trials[..], &targets[..])
        && let Ok(language) = compiler.front_end_for(&cases[0].program)
    {
        compiler.machine_of(language, Some(target))?;
    }
    if trials.is_empty() {
        let message = format!("no case in `{}` is for this target", arguments.folder.display());
        let help =
            "each has a file `NAME.targets` that leaves it out, or is code for another machine";
        return Err(Diagnostic::error("case", message).help(help).into());
    }
    // A flag that does not fit is the user's mistake, and not each case's.
    for trial in trials.iter().filter(|trial| trial.slip.is_none()) {
        let found = worker::chain(compiler, trial, &arguments.chain);
        found.map_err(|error| arguments.chain.name_target(trial.target.name, error))?;
    }

    // A case that gets by without the passes of `--only` says nothing of them.
    if !arguments.chain.only.is_empty() {
        let is_source = |trial: &Trial| !trial.target.owns(&trial.case.program);
        trials.retain(|it| is_source(it) && compiler.chain(it).is_ok_and(|it| it.has_written()));
        if trials.is_empty() {
            let (folder, passes) =
                (arguments.folder.display(), arguments.chain.only.join("` or `"));
            let message = format!("no case in `{folder}` goes through your `{passes}`");
            return Err(Diagnostic::error("case", message).help(choice::CHAIN_FLAGS).into());
        }
    }

    let all = mark_all(&trials, arguments);
    let text = if arguments.json {
        all.iter().map(|it| format!("{}\n", it.details)).collect()
    } else {
        text(&all)
    };
    let printed = console::output(text).err();
    let written = reports
        .iter()
        .filter_map(|(file, report)| files::write(file.as_ref()?, report(&all).as_bytes()).err());
    let statuses = all.iter().map(|it| status(&it.mark));
    Status::worst(&statuses.chain(printed).chain(written.map(Status::from)).collect::<Vec<_>>())
        .into_outcome()
}

fn status(mark: &Mark) -> Status {
    match mark {
        Mark::Passed => Status::Success,
        Mark::Failed(_) => Status::Fault,
        Mark::Undecided(_) => Status::Inconclusive,
        Mark::Unreadable(_) => Status::Refused,
    }
}

fn mark_all<'a>(trials: &'a [Trial], arguments: &arguments::Test) -> Vec<Marked<'a>> {
    let progress = Progress::new(trials.len(), "cases");
    let (waiting, done) = (Mutex::new(trials.iter().enumerate()), Mutex::new(Vec::new()));
    let next = || waiting.lock().expect("no thread panics").next();
    in_parallel(|| {
        while let Some((position, trial)) = next() {
            let start = Instant::now();
            let (mark, details) = worker::supervise(trial, arguments);
            let mut done = done.lock().expect("no thread panics");
            done.push((position, Marked { trial, mark, details, time: start.elapsed() }));
            progress.show(done.len());
        }
    });
    let mut done = done.into_inner().expect("no thread panics");
    done.sort_by_key(|(position, _)| *position);
    done.into_iter().map(|(_, marked)| marked).collect()
}

fn text(all: &[Marked]) -> String {
    let row = |Marked { trial, mark, .. }: &Marked| {
        let reason = mark
            .reason()
            .lines()
            .filter(|line| !line.is_empty())
            .map(|line| format!("{:12}{line}\n", ""));
        let word = if *mark == Mark::Passed { "ok".to_owned() } else { mark.word().to_uppercase() };
        let word = console::paint(&format!("{word:12}"), status(mark));
        format!("{word}{trial}\n{}", reason.collect::<String>())
    };
    let counts = Mark::WORDS.iter().enumerate().filter_map(|(position, word)| {
        let count = all.iter().filter(|it| it.mark.word() == *word).count();
        (count > 0 || position < 2).then(|| format!("{count} {word}"))
    });
    format!(
        "{}\n{}\n",
        all.iter().map(row).collect::<String>(),
        counts.collect::<Vec<_>>().join(", ")
    )
}

/// Writes each case's results as the standard compiler gives them. Only a language that the
/// standard compiler lacks is compiled by this one.
fn record(compiler: &Compiler, cases: &[Case], arguments: &arguments::Test) -> Outcome {
    let standard = Compiler::standard();
    let record_one = |case: &Case| -> Outcome {
        let knows = reader(&standard, case) == reader(compiler, case);
        let trusted = if knows { &standard } else { compiler };
        let (max_steps, stop_after) =
            (arguments.budgets.max_steps, arguments.stop_after.as_deref());
        let mut changes = case.record(trusted, max_steps, stop_after)?;
        changes.retain(|(file, contents)| std::fs::read(file).ok() != *contents);
        let line = |(file, contents): &Recorded| {
            let verb = match contents {
                None => "removed",
                Some(_) if file.exists() => "changed",
                Some(_) => "wrote",
            };
            format!("{verb:8}{}\n", file.display())
        };
        let lines: String = changes.iter().map(line).collect();
        files::write_together(&changes)?;
        console::output(lines)
    };
    Status::worst(&cases.iter().filter_map(|case| record_one(case).err()).collect::<Vec<_>>())
        .into_outcome()
}

/// The name of the language or the machine that a compiler takes a case for, and whether that
/// belongs to a ladder.
fn reader(compiler: &Compiler, case: &Case) -> Option<(&'static str, bool)> {
    let language = compiler.front_end_for(&case.program).ok();
    let language = language.map(|it| (it.name, it.own_target().is_some()));
    language.or(compiler.target_for(&case.program).map(|it| (it.name, it.ladder.is_some())))
}
