//! Marks one submission.

use serde_json::Value;

use super::handout::{Built, Handout};
use super::originality::Original;
use super::parts::Part;
use super::sheet::{Marks, Score};
use super::submission::Answer;
use super::tree::Files;
use super::trials;
use crate::Diagnostic;
use crate::cli::arguments;

const BORROWED: &str = "it runs the standard pass in place of its own";

pub struct Marker<'a> {
    pub handout: &'a Handout,
    pub parts: &'a [Part],
    /// One for each task.
    pub originals: &'a [Option<Original>],
    pub arguments: &'a arguments::Mark,
}

/// For each task an answer that can still earn marks, or the reason why there is none.
type Standing<'a> = Vec<Result<&'a Answer, String>>;

impl Marker<'_> {
    /// `name` is for its program, and must be unlike any other's.
    pub fn mark(
        &self,
        name: &str,
        answers: &[Result<Answer, String>],
    ) -> Result<Marks, Diagnostic> {
        let mut standing: Standing =
            answers.iter().map(|it| it.as_ref().map_err(String::clone)).collect();
        let program = self.build(name, &mut standing)?;
        let mut marks = Marks::default();
        for part in self.parts {
            let lacking = part.tasks.iter().find_map(|&task| standing[task].as_ref().err());
            marks.scores.push(match (lacking, &program) {
                (None, Some(program)) => self.score(part, program, &mut standing),
                (reason, _) if part.tasks.len() == 1 => Score::nothing(reason.map_or("", |it| it)),
                _ => Score::nothing("not every pass could be marked"),
            });
        }
        for ((answer, original), part) in answers.iter().zip(self.originals).zip(self.parts) {
            let Ok(answer) = answer else { continue };
            if let Some(share) = original.as_ref().and_then(|it| it.copied_in(answer)) {
                let percent = (share * 100.0).round();
                marks
                    .flags
                    .push(format!("{}: copied, {percent}% of the standard pass", part.title));
            }
            let chosen = answer.chosen.iter();
            marks
                .flags
                .extend(chosen.map(|it| format!("{}: `{it}` is one of several", part.title)));
        }
        Ok(marks)
    }

    /// Builds as many of the answers as compile. One that does not must not spoil the others.
    fn build(&self, name: &str, standing: &mut Standing) -> Result<Option<Built>, Diagnostic> {
        let build = |answers: &[Result<&Answer, String>]| -> Result<_, Diagnostic> {
            let files: Files = answers.iter().flatten().flat_map(|it| it.files.clone()).collect();
            let built =
                (!files.is_empty()).then(|| self.handout.build(name, &files)).transpose()?;
            Ok(built.transpose().map_err(|errors| format!("it does not compile\n{errors}")))
        };
        let mut built = build(standing)?;
        if built.is_err() && standing.iter().flatten().count() > 1 {
            for answer in standing.iter_mut() {
                if let Err(reason) = build(std::slice::from_ref(answer))? {
                    *answer = Err(reason);
                }
            }
            built = build(standing)?;
        }
        Ok(built.unwrap_or_else(|reason| {
            standing.iter_mut().filter(|it| it.is_ok()).for_each(|it| *it = Err(reason.clone()));
            None
        }))
    }

    fn score(&self, part: &Part, program: &Built, standing: &mut Standing) -> Score {
        let outcomes = match trials::test(program, &part.runs, Some(part.cases.len())) {
            Ok(outcomes) => outcomes,
            Err(reason) => return Score::nothing(&reason),
        };
        for &task in &part.tasks {
            let (Some(original), Ok(answer)) = (&self.originals[task], &standing[task]) else {
                continue;
            };
            let mut all = outcomes.values().flatten();
            if original.is_named_in(answer) || all.any(|trial| original.has_run_in(trial)) {
                standing[task] = Err(BORROWED.to_owned());
                return Score::nothing(BORROWED);
            }
        }

        let (mut points, mut failures, mut details) = (0.0, Vec::new(), String::new());
        for (case, weight) in &part.cases {
            let trials = outcomes.get(case).map_or(&[Value::Null][..], Vec::as_slice);
            let failed: Vec<_> = trials.iter().filter(|trial| trial["mark"] != "passed").collect();
            let Some(&first) = failed.first() else {
                points += weight;
                continue;
            };
            if failed.iter().all(|trial| trial["over_bound"] == true) {
                points += weight * self.arguments.over_bound;
            }
            let name = case.strip_prefix(&*self.arguments.cases.to_string_lossy()).unwrap_or(case);
            details += &format!("{}: {}\n", name.trim_start_matches(['/', '\\']), reason(first));
            failures.push(first);
        }
        let mut summary = failures.first().map_or(String::new(), |first| {
            format!(
                "{} of {} cases fail; {}",
                failures.len(),
                part.cases.len(),
                first_line(reason(first))
            )
        });
        let blamed = failures.iter().find(|trial| trial["blamed"].is_string());
        if let Some(shrunk) = blamed.and_then(|it| trials::shrink(program, &part.runs[0], it)) {
            details +=
                &format!("\nThe first of those that blames a pass shrinks to this:\n\n{shrunk}\n");
        }

        if let Some(worth) = part.fuzz {
            match trials::fuzz(program, &part.runs[0], self.arguments.fuzz, self.arguments.seed) {
                Ok(()) => points += worth,
                Err(found) => {
                    details += &format!("\nAmong generated programs, {found}\n");
                    summary += if summary.is_empty() { "fuzz fails" } else { "; fuzz fails" };
                }
            }
        }
        Score { points: points * part.weight, summary, details }
    }
}

fn reason(trial: &Value) -> &str {
    trial["reason"].as_str().unwrap_or("it was not tried")
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}
