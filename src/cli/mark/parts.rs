//! What is marked: each pass by itself, and then all together.

use std::path::{Path, PathBuf};

use super::handout::Built;
use super::trials::{self, Run};
use crate::cases::Case;
use crate::cli::arguments;
use crate::cli::task::Task;
use crate::{Compiler, Diagnostic};

pub const TOGETHER: &str = "together";
pub const FUZZ: &str = "fuzz";

/// One column of marks.
pub struct Part {
    pub title: String,
    /// The positions of the tasks whose answers it needs.
    pub tasks: Vec<usize>,
    pub weight: f64,
    pub runs: Vec<Run>,
    /// Its cases, each with its weight.
    pub cases: Vec<(String, f64)>,
    /// What a round of `fuzz` is worth, if there is one.
    pub fuzz: Option<f64>,
}

impl Part {
    pub fn out_of(&self) -> f64 {
        self.weight * self.cases.iter().fold(self.fuzz.unwrap_or(0.0), |sum, (_, it)| sum + it)
    }
}

/// The parts, as yet without their cases.
pub fn plan(tasks: &[Task], arguments: &arguments::Mark) -> Result<Vec<Part>, Diagnostic> {
    let titles: Vec<_> = (0..tasks.len()).map(|it| tasks[it].title(&tasks[..it])).collect();
    let known = titles.iter().map(String::as_str).chain([TOGETHER, FUZZ]);
    if let Some((name, _)) = arguments.weight.iter().find(|(it, _)| known.clone().all(|k| k != it))
    {
        let error = Diagnostic::error("usage", format!("there is no part `{name}` to weigh"));
        let all = known.clone().collect::<Vec<_>>().join(", ");
        return Err(error.help(format!("the parts are {all}")).suggest(name, known));
    }
    let weight =
        |title: &str| arguments.weight.iter().rfind(|it| it.0 == title).map_or(1.0, |it| it.1);

    let folders: Vec<PathBuf> = titles.iter().map(|title| arguments.cases.join(title)).collect();
    let all = Case::all_in(&Compiler::standard(), &arguments.cases).unwrap_or_default();
    let is_loose = |case: &Case| !folders.iter().any(|it| case.program.starts_with(it));
    let run = |position: usize, only: &[&Task]| {
        let (own, others) =
            (&folders[position], folders.iter().filter(|it| **it != folders[position]));
        let only =
            only.iter().filter(|it| it.standard.is_some()).map(|it| format!("--only={}", it.pass));
        Run {
            folder: if own.is_dir() && !all.iter().any(is_loose) { own } else { &arguments.cases }
                .clone(),
            left_out: others.cloned().collect(),
            only: only.collect(),
            flags: tasks[position].flags.clone(),
            timeout: arguments.timeout,
        }
    };
    let part = |title: &str, tasks: Vec<usize>, runs, fuzz| Part {
        title: title.to_owned(),
        tasks,
        weight: weight(title),
        runs,
        cases: Vec::new(),
        fuzz,
    };

    let fuzz = (arguments.fuzz > 0).then(|| weight(FUZZ));
    let alone = |it: usize| part(&titles[it], vec![it], vec![run(it, &[&tasks[it]])], fuzz);
    let mut parts: Vec<Part> = (0..tasks.len()).map(alone).collect();
    if tasks.len() > 1 {
        let runs = (0..tasks.len()).map(|it| run(it, &Vec::from_iter(tasks))).collect();
        parts.push(part(TOGETHER, (0..tasks.len()).collect(), runs, None));
    }
    Ok(parts)
}

/// Asks the handout's program which cases go through each part, so that all students have the same.
pub fn find_cases(parts: &mut [Part], handout: &Built, folder: &Path) -> Result<(), Diagnostic> {
    for part in parts {
        let unfit = |reason: &str| {
            let message = format!("`{}` cannot mark `{}`", folder.display(), part.title);
            Diagnostic::error("case", format!("{message}: {}", reason.trim()))
        };
        let cases = trials::test(handout, &part.runs, None).map_err(|it| unfit(&it))?;
        if cases.is_empty() {
            return Err(unfit("no case goes through that pass"));
        }
        for (case, trials) in cases {
            if let Some(slip) = trials.iter().find(|trial| trial["mark"] == "unreadable") {
                return Err(unfit(&format!(
                    "{case}: {}",
                    slip["reason"].as_str().unwrap_or_default()
                )));
            }
            part.cases.push((case, trials[0]["weight"].as_f64().unwrap_or(1.0)));
        }
    }
    Ok(())
}
