//! Has a student's program test, fuzz and shrink, each in a process with a limit on its time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use super::handout::{Built, json_lines};
use crate::Variant;
use crate::cases::Case;
use crate::cli::arguments::NO_LIMIT;
use crate::cli::process::{self, Ended};

/// What a command gets beyond the time that its passes may take.
const GRACE: Duration = Duration::from_secs(60);
/// A report can do without a shrunk program, so that is not waited for long.
const SHRINK_LIMIT: Duration = Duration::from_secs(20);

/// One way to run a student's passes.
pub struct Run {
    pub folder: PathBuf,
    /// The folders within that whose cases are for other passes.
    pub left_out: Vec<PathBuf>,
    /// The flags that choose among the student's passes.
    pub only: Vec<String>,
    /// Those that choose the chain.
    pub flags: Vec<String>,
    pub timeout: Duration,
}

/// The lines of `test --json`, by case.
pub type Outcomes = BTreeMap<String, Vec<Value>>;

/// Tries the cases, or says why the program has not. It has time for `count` of them to hang.
pub fn test(program: &Built, runs: &[Run], count: Option<usize>) -> Result<Outcomes, String> {
    let mut outcomes = Outcomes::new();
    for run in runs {
        let each = |count| (run.timeout + Duration::from_secs(2)) * 2 * count as u32 + GRACE;
        let mut command = run.command(program, "test");
        command.args(&run.flags).args(["--json", "--marking", "--"]).arg(&run.folder);
        let lines = answer(&mut command, "", count.map_or(NO_LIMIT, each))?;
        for line in lines {
            let case = line["case"].as_str().unwrap_or_default().to_owned();
            if !run.left_out.iter().any(|folder| Path::new(&case).starts_with(folder)) {
                outcomes.entry(case).or_default().push(line);
            }
        }
    }
    Ok(outcomes)
}

/// Says what is wrong, if `count` generated programs show anything.
pub fn fuzz(program: &Built, run: &Run, count: usize, seed: u64) -> Result<(), String> {
    let mut command = run.command(program, "fuzz");
    command.args(&run.flags).args([format!("--count={count}"), format!("--seed={seed}")]);
    let limit = run.timeout * 4 + GRACE + Duration::from_millis(200).mul_f64(count as f64);
    match answer(command.arg("--json"), "", limit)?.iter().find(|it| it["verdict"] != "agree") {
        None => Ok(()),
        Some(line) => Err(explanation(line).unwrap_or("none fits and ends").to_owned()),
    }
}

/// A small program that goes wrong as this trial has, with what goes wrong.
pub fn shrink(program: &Built, run: &Run, trial: &Value) -> Option<String> {
    let case = Case { program: trial["case"].as_str()?.into() };
    let mut command = run.command(program, "shrink");
    command.args(Variant::from_word(trial["chain"].as_str()?)?.flag());
    command.args(["--json", "--target", trial["target"].as_str()?, "--"]).arg(&case.program);
    let line = answer(&mut command, case.sample().ok()??.input, SHRINK_LIMIT).ok()?.pop()?;
    let input = line["input"].as_str().map(str::trim).filter(|it| !it.is_empty());
    let input = input.map(|it| format!("\nIts input is {it:?}.")).unwrap_or_default();
    Some(format!("{}{input}\n\n{}", line["program"].as_str()?, explanation(&line)?))
}

impl Run {
    fn command(&self, Built(program): &Built, verb: &str) -> Command {
        let mut command = Command::new(program);
        command.arg(verb).args(&self.only).arg(format!("--timeout={}", self.timeout.as_secs_f64()));
        command.env("NO_COLOR", "1").env("RUST_BACKTRACE", "0");
        command
    }
}

/// The lines of JSON that a command prints, of which there is at least one.
fn answer(
    command: &mut Command,
    input: impl Into<Vec<u8>>,
    limit: Duration,
) -> Result<Vec<Value>, String> {
    let Ended { output, remarks, failure } = process::filter(command, input.into(), limit)
        .map_err(|error| format!("it cannot be run: {error}"))?;
    let failure = failure.unwrap_or("ends without an answer".to_owned());
    let lines = Some(json_lines(&output)).filter(|it| !it.is_empty());
    lines.ok_or_else(|| format!("the compiler {failure}\n{remarks}"))
}

fn explanation(line: &Value) -> Option<&str> {
    line["explanation"].as_str().map(str::trim_end)
}
