//! `rungs fuzz`

use std::path::{Path, PathBuf};

use serde_json::json;

use super::arguments::{self, Choice};
use super::external::Remarks;
use super::progress::Progress;
use super::{Outcome, Status, console, files, shrink, verdicts};
use crate::cases::Case;
use crate::check::Verdict;
use crate::fuzz::{Found, Fuzzed, Fuzzer, Problem};
use crate::{Compiler, Diagnostic, FrontEnd, Route};

pub fn fuzz(compiler: &Compiler, arguments: &arguments::Fuzz) -> Outcome {
    let mut routes = routes(compiler, &arguments.chain)?;
    let mut statuses = Vec::new();
    // With `all`, each target gets the whole count and its own line.
    while let Some(first) = routes.first().map(|route| route.target.name) {
        let (these, later) = routes
            .into_iter()
            .partition(|route| arguments.chain.target.is_none() || route.target.name == first);
        statuses.push(search(these, arguments)?);
        routes = later;
    }
    Status::worst(&statuses).into_outcome()
}

fn routes(compiler: &Compiler, choice: &Choice) -> Outcome<Vec<Route>> {
    let languages: Vec<&FrontEnd> = match &choice.lang {
        Some(language) => vec![compiler.front_end(language)?],
        None => compiler.front_ends().iter().collect(),
    };
    let mut routes = Vec::new();
    for front_end in languages {
        let asked = choice.targets(compiler)?;
        let targets = if asked.is_empty() { vec![compiler.target(front_end.home)?] } else { asked };
        // The textbook has only some pairs, so of all the pairs it takes those.
        let exists =
            |target: &str| !choice.textbook || choice.lang.is_some() || target == front_end.home;
        for target in targets.into_iter().filter(|target| exists(target.name)) {
            routes.push(choice.route(front_end, target, "generated", Remarks::Hidden)?);
        }
    }
    Ok(routes)
}

fn search(routes: Vec<Route>, arguments: &arguments::Fuzz) -> Outcome<Status> {
    let arguments::Fuzz { count, seed, out, json, chain, max_steps } = arguments;
    let target = chain.target.as_ref().map(|_| routes[0].target.name);
    let progress = Progress::new(*count, "programs");
    let fuzzer = Fuzzer::new(routes).count(*count).seed(*seed).max_steps(*max_steps);
    let Fuzzed { agreed, skipped, found } = fuzzer.run(&|done| progress.show(done))?;
    drop(progress);

    let (status, report) = match found.as_ref().map(|found| &found.problem) {
        Some(Problem::Fault(shrunk)) => (Status::Fault, Some(&shrunk.report)),
        Some(_) => (Status::Refused, None),
        None if agreed == 0 && skipped > 0 => (Status::Inconclusive, None),
        None => (Status::Success, None),
    };
    let mut line = verdicts::json(report);
    if status == Status::Success {
        line["verdict"] = json!(Verdict::Agree.word());
    }
    line["refused"] = json!(status == Status::Refused);
    (line["target"], line["seed"], line["agreed"], line["skipped"]) =
        (json!(target), json!(seed), json!(agreed), json!(skipped));
    let place = target.map_or("their home machines".to_owned(), str::to_owned);
    let skipped = if skipped == 0 {
        String::new()
    } else {
        format!("; {skipped} more did not fit or did not end")
    };
    let verdict = console::paint("all rungs agree", status);
    let mut text =
        format!("{verdict} on {agreed} programs for {place}, from seed {seed}{skipped}\n");

    if let Some(found) = &found {
        let (source, input) = found.problem.program();
        let file = match out {
            Some(folder) => save(found, folder, *seed)?,
            None => PathBuf::from(source.name()),
        };
        let command = shrink::repeat(&found.route, chain, &file, input);
        text = format!("{found}\n{}\n", shrink::advice(&command, &file, out.is_some()));
        (line["target"], line["language"]) =
            (json!(found.route.target.name), json!(found.route.front_end.name));
        (line["program"], line["input"]) =
            (json!(source.text()), json!(String::from_utf8_lossy(input)));
        line["command"] = json!(command);
    }
    console::output(if *json { format!("{line}\n") } else { text })
        .or_else(Status::into_outcome)?;
    Ok(status)
}

/// Saves the program as a case for `rungs test`, under a name that the folder does not have yet.
fn save(found: &Found, folder: &Path, seed: u64) -> Result<PathBuf, Diagnostic> {
    files::make_folder(folder)?;
    let Route { front_end, target, .. } = &found.route;
    let stem = format!("{}-{}-{seed}-{}", front_end.name, target.name, found.number);
    let mut names = (0..)
        .map(|again| folder.join(format!("{stem}{}.{}", "+".repeat(again), front_end.extension)));
    let file = names.find(|file| !file.exists()).expect("there is no end of names");

    let (source, input) = found.problem.program();
    let mut all = vec![
        (file.clone(), Some(source.text().into())),
        (file.with_extension("in"), Some(input.to_vec())),
    ];
    if let Problem::Fault(shrunk) = &found.problem
        && let Some(right) = &shrunk.report.stages[0].behaviour
    {
        let result = Some((right.output.to_vec(), right.stop));
        all.extend(Case { program: file.clone() }.files_for(result, Some(&[target.name])));
    }
    files::write_together(&all).map(|()| file)
}
