//! The marks as the `results.json` that Gradescope reads.

use serde_json::{Value, json};

use super::Marked;
use crate::cases::Mark;

/// Each case is one test, and earns its weight if all its trials pass.
pub fn report(all: &[Marked]) -> String {
    let tests: Vec<Value> = all.chunk_by(|a, b| a.trial.case == b.trial.case).map(test).collect();
    let score = tests.iter().filter_map(|test| test["score"].as_f64()).fold(0.0, |a, b| a + b);
    format!("{:#}\n", json!({ "score": score, "tests": tests }))
}

fn test(trials: &[Marked]) -> Value {
    let case = &trials[0].trial.case;
    let failed = trials.iter().filter(|it| it.mark != Mark::Passed);
    let reasons = Vec::from_iter(failed.map(|it| format!("{}: {}", it.trial, it.mark.reason())));
    let weight = case.weight().unwrap_or(1.0);
    json!({
        "name": case.program.to_string_lossy(),
        "name_format": "text",
        "status": if reasons.is_empty() { "passed" } else { "failed" },
        "score": if reasons.is_empty() { weight } else { 0.0 },
        "max_score": weight,
        "output": reasons.join("\n\n"),
        "output_format": "text",
    })
}
