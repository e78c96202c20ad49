//! `rungs fuzz`

use std::path::{Path, PathBuf};

use rungs_tools::Sample;
use serde_json::json;

use super::arguments::{self, Choice};
use super::external::Remarks;
use super::progress::Progress;
use super::{Outcome, Status, choice, console, files, guard, shrink, usage, verdicts};
use crate::cases::Case;
use crate::check::Verdict;
use crate::fuzz::{Found, Fuzzed, Fuzzer, Problem};
use crate::{Compiler, Diagnostic, FrontEnd, Route, Target};

pub fn fuzz(compiler: &Compiler, arguments: &arguments::Fuzz) -> Outcome {
    let mut routes = routes(compiler, &arguments.chain, arguments.stop_after.as_ref())?;
    if let Some(folder) = &arguments.samples {
        routes = with_samples(compiler, routes, folder)?;
    }
    if !arguments.chain.only.is_empty() {
        routes.retain(|route| route.chain.has_written());
        if routes.is_empty() {
            let error = Diagnostic::error("usage", "this chain has none of the passes of `--only`");
            return Err(error.help(choice::CHAIN_FLAGS).into());
        }
    }
    // A target with nothing to try is left out. If that holds for all, the fuzzer says why.
    let is_fit = |route: &Route| route.front_end.can_be_fuzzed();
    if routes.iter().any(is_fit) {
        routes.retain(is_fit);
    }
    let (mut statuses, mut unprinted) = (Vec::new(), String::new());
    // With `all`, each target gets the whole count and its own line.
    while let Some(first) = routes.first().map(|route| route.target.name) {
        let (these, later) = routes
            .into_iter()
            .partition(|route| arguments.chain.target.is_none() || route.target.name == first);
        let (status, text) = search(these, arguments)?;
        statuses.push(status);
        unprinted += &text;
        // A ward may yet be started again, and must not print a line twice.
        if later.is_empty() || !guard::is_ward() {
            console::output(std::mem::take(&mut unprinted)).or_else(Status::into_outcome)?;
        }
        routes = later;
    }
    Status::worst(&statuses).into_outcome()
}

fn routes(
    compiler: &Compiler,
    choice: &Choice,
    stop_after: Option<&String>,
) -> Outcome<Vec<Route>> {
    let languages: Vec<&FrontEnd> = match &choice.lang {
        Some(language) => vec![compiler.front_end(language)?],
        None => compiler.languages().collect(),
    };
    let mut pairs = Vec::new();
    for language in languages {
        match choice.target.as_deref() {
            Some("all") => {
                pairs.extend(compiler.machines_of(language).iter().map(|it| (language, it)))
            }
            name => pairs.push((language, compiler.target(name.unwrap_or(language.home))?)),
        }
    }
    // The textbook has only some pairs, and a ladder only some chains, so it takes those that exist.
    let exists = |&(language, target): &(&FrontEnd, &Target)| match compiler.ladder(language.name) {
        Ok(ladder) => target.name == language.home && ladder.offers(choice.variant()),
        Err(_) => target.ladder.is_none() && (!choice.textbook || target.name == language.home),
    };
    if choice.lang.is_none() && pairs.iter().any(exists) {
        pairs.retain(exists);
    }
    pairs
        .iter()
        .try_for_each(|(language, target)| choice.find_passes(language, target, stop_after))?;
    let route = |(language, target)| choice.route(language, target, "generated", Remarks::Hidden);
    Ok(pairs.into_iter().map(route).collect::<Result<_, _>>()?)
}

/// The routes whose language has programs in `folder`, with those as their only way to make more.
fn with_samples(compiler: &Compiler, mut routes: Vec<Route>, folder: &Path) -> Outcome<Vec<Route>> {
    let cases = Case::all_in(compiler, folder)?;
    for route in &mut routes {
        let language = route.front_end.name;
        let is_own = |case: &&Case| {
            compiler.front_end_for(&case.program).is_ok_and(|its| its.name == language)
        };
        let samples = cases.iter().filter(is_own).filter_map(|case| case.sample().transpose());
        let mut samples: Vec<Sample> = samples.collect::<Result<_, _>>()?;
        // A valid program may still be beyond one machine.
        let front = Route { chain: route.chain.up_to(1), ..route.clone() };
        let is_beyond = |error: Diagnostic| matches!(error.kind, "overflow" | "limit");
        samples.retain(|sample| !front.compile(&sample.source).is_err_and(is_beyond));
        let front_end = &mut route.front_end;
        (front_end.dialect, front_end.generator, front_end.samples) = (None, None, samples.into());
    }
    routes.retain(|route| !route.front_end.samples.is_empty());
    if routes.is_empty() {
        return Err(usage(format!("`{}` has no valid program to splice here", folder.display())));
    }
    Ok(routes)
}

/// Gives the status, and what there is to print.
fn search(routes: Vec<Route>, arguments: &arguments::Fuzz) -> Outcome<(Status, String)> {
    let arguments::Fuzz { count, seed, out, json, max_steps, stop_after, chain, .. } = arguments;
    let target = chain.target.as_ref().map(|_| routes[0].target.name);
    let place = match (&routes[0].front_end, target) {
        (only, _) if routes.len() == 1 && only.own_target().is_some() => {
            format!("in {}", only.name)
        }
        (_, target) => format!("for {}", target.unwrap_or("their home machines")),
    };
    let progress = Progress::new(*count, "programs");
    let fuzzer = Fuzzer::new(routes).count(*count).seed(*seed).max_steps(*max_steps);
    let fuzzer = stop_after.iter().fold(fuzzer, |fuzzer, pass| fuzzer.stop_after(pass));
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
    let skipped = if skipped == 0 {
        String::new()
    } else {
        format!("; {skipped} more did not fit or did not end")
    };
    let verdict = console::paint("all rungs agree", status);
    let mut text = format!("{verdict} on {agreed} programs {place}, from seed {seed}{skipped}\n");

    if let Some(found) = &found {
        let (source, input) = found.problem.program();
        let file = match out {
            Some(folder) => save(found, folder, *seed)?,
            None => PathBuf::from(source.name()),
        };
        let command = shrink::repeat(&found.route, chain, stop_after.as_deref(), &file, input);
        text = format!("{found}\n{}\n", shrink::advice(&command, &file, out.is_some()));
        (line["target"], line["language"]) =
            (json!(found.route.target.name), json!(found.route.front_end.name));
        shrink::add_failure(&mut line, (source, input), &found.to_string(), &command);
    }
    Ok((status, if *json { format!("{line}\n") } else { text }))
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
