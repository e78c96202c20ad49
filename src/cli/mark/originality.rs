//! Whether an answer is the student's own work, as far as the standard pass can show.

use rungs_course::{Library, Role, lift, likeness, mentions, stub};
use serde_json::Value;

use super::submission::Answer;
use super::tree::Files;
use crate::cli::task::Task;

/// From this share of the standard pass's code on, an answer is flagged.
const CLOSE: f64 = 0.6;

/// The standard pass of a task.
pub struct Original {
    module: String,
    code: String,
    stub: String,
}

impl Original {
    pub fn of(task: &Task, library: &Library, handout: &Files) -> Option<Self> {
        let module = task.standard.clone()?;
        let files = lift(library, &module, task.module())?.into_iter();
        let texts: Vec<_> = files.filter(|it| it.role == Role::Written).map(|it| it.text).collect();
        // An exercise's stub gives more away than one from `--write` does.
        let given =
            task.files.iter().map(|path| String::from_utf8_lossy(&handout[path]).into_owned());
        let given = given.filter(|text| text.contains("todo!"));
        let stub = texts.iter().map(|it| stub(it)).chain(given).collect();
        Some(Self { module, code: texts.concat(), stub })
    }

    /// The share of its code that the answer has, if that is too much to be chance.
    pub fn copied_in(&self, answer: &Answer) -> Option<f64> {
        likeness(&self.code, &self.stub, &code(answer)).filter(|&share| share >= CLOSE)
    }

    /// Whether it has run inside the student's pass in this trial.
    pub fn has_run_in(&self, trial: &Value) -> bool {
        let mut roll = trial["roll"].as_array().into_iter().flatten().filter_map(Value::as_str);
        roll.any(|path| format!("{path}::").starts_with(&format!("{}::", self.module)))
    }

    /// A peephole's rules are a bare function, which is on no roll. But an answer has no need to
    /// say `PEEPHOLE`, except where it defines its own.
    pub fn is_named_in(&self, answer: &Answer) -> bool {
        let code = code(answer);
        let own = usize::from(code.contains("const PEEPHOLE"));
        self.module.ends_with("::peephole") && mentions(&code, "PEEPHOLE") > own
    }
}

fn code(answer: &Answer) -> String {
    let sources = answer.files.iter().filter(|(path, _)| path.ends_with(".rs"));
    sources.map(|(_, bytes)| String::from_utf8_lossy(bytes) + "\n").collect()
}
