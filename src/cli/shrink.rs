//! `rungs shrink`, and how a shrunk program is handed over.

use std::path::Path;

use rungs_tools::shrink;
use serde_json::{Value, json};

use super::arguments::{self, Choice};
use super::external::Remarks;
use super::job::Job;
use super::{Outcome, Status, console, files, guard, usage, verdicts};
use crate::check::{Replay, Verdict};
use crate::{Compiler, Context, Route, Source};

pub fn shrink(compiler: &Compiler, arguments: &arguments::Shrink) -> Outcome {
    let arguments::Shrink { file, output, json, stop_after, chain, running } = arguments;
    output.iter().try_for_each(|output| files::keep_apart(file, output))?;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Hidden)?;
    let job = job.stop_after(stop_after.as_deref())?;
    let route = job
        .route
        .as_ref()
        .ok_or_else(|| usage("only source can be shrunk, not a dump or machine code"))?;

    let (checker, context) =
        (running.budgets.checker(route.target.word), Context::new(route.target.word));
    let mut input = Replay::new(running.input());
    let report =
        checker.check(job.climb(&context), &mut input).map_err(|_| job.refuse(&context))?;
    if report.verdict() != Verdict::Differ {
        console::remark(format!(
            "{}, so there is nothing to shrink",
            verdicts::conclusion(&report)
        ));
        if *json {
            console::output(format!("{}\n", verdicts::json(Some(&report))))?;
        }
        return if report.verdict() == Verdict::Agree { Ok(()) } else { Err(Status::Inconclusive) };
    }

    let input = input.recorded().to_vec();
    guard::keep_input(&input);
    let shrunk = shrink::shrink(&route.subject(), &checker, job.source.clone(), input, report);
    let saved_as =
        output.clone().unwrap_or_else(|| format!("shrunk.{}", route.front_end.extension).into());
    let saved = Source::new(saved_as.display().to_string(), shrunk.source.text());
    let explanation =
        format!("{}\n{}", verdicts::conclusion(&shrunk.report), shrunk.report.evidence(&saved));
    let command = repeat(route, chain, stop_after.as_deref(), &saved_as, &shrunk.input);

    output.iter().try_for_each(|output| files::write(output, saved.text().as_bytes()))?;
    if *json {
        let mut line = verdicts::json(Some(&shrunk.report));
        add_failure(&mut line, (&saved, &shrunk.input), &explanation, &command);
        console::output(format!("{line}\n")).or_else(Status::into_outcome)?;
    } else {
        if output.is_none() {
            console::output(saved.text()).or_else(Status::into_outcome)?;
        }
        let advice = advice(&command, &saved_as, output.is_some());
        console::remark(format!("\n{explanation}\n{advice}"));
    }
    Err(Status::Fault)
}

/// Adds a failing program to the JSON of its check.
pub fn add_failure(
    line: &mut Value,
    (source, input): (&Source, &[u8]),
    explanation: &str,
    command: &str,
) {
    line["program"] = json!(source.text());
    line["input"] = json!(String::from_utf8_lossy(input));
    line["command"] = json!(command);
    line["explanation"] = json!(explanation);
}

pub fn advice(command: &str, file: &Path, is_saved: bool) -> String {
    let save = if is_saved {
        String::new()
    } else {
        format!(" save the program as {} and", file.display())
    };
    format!("To see it again,{save} run:\n\n    {command}")
}

/// The command that checks `file` as the failing program was checked.
pub fn repeat(
    route: &Route,
    choice: &Choice,
    stop_after: Option<&str>,
    file: &Path,
    input: &[u8],
) -> String {
    let own_name = std::env::args_os()
        .next()
        .map_or("rungs".into(), |name| name.to_string_lossy().into_owned());
    let mut words = vec![own_name, "check".to_owned(), file.display().to_string()];
    if file.extension().is_none_or(|extension| extension != route.front_end.extension) {
        words.push(format!("--lang={}", route.front_end.name));
    }
    words.extend(route.target.has_files.then(|| format!("--target={}", route.target.name)));
    words.extend(choice.variant().flag().map(str::to_owned));
    words.extend(choice.only.iter().map(|pass| format!("--only={pass}")));
    for (flag, passes) in [("--insert-after", &choice.insert_after), ("--replace", &choice.replace)]
    {
        words.extend(
            passes
                .iter()
                .flat_map(|(pass, command)| [flag.to_owned(), format!("{pass}={command}")]),
        );
    }
    words.extend(stop_after.map(|pass| format!("--stop-after={pass}")));
    words.extend(["--input".to_owned(), String::from_utf8_lossy(input).trim_end().to_owned()]);
    words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
}

/// A word as the shell must be given it.
fn quoted(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_=./".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
