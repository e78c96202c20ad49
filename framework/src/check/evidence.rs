//! Says what differed between a pass's input and its output.

use super::{Behaviour, Fault, Report};
use crate::{Source, Stop, Text};

impl Report {
    /// What speaks against the pass that is blamed, as lines after an empty one. `source` is the
    /// program that was checked.
    pub fn evidence(&self, source: &Source) -> String {
        let Some((stage, fault)) = self.blamed() else { return String::new() };
        let before = self.stages.iter().rev().nth(1).and_then(|stage| stage.behaviour.as_ref());
        match (fault, before, &stage.behaviour) {
            (Fault::Invalid(error) | Fault::Refused(_, error), ..) => {
                format!("\n{}\n", error.render(source, false))
            }
            (_, Some(before), Some(after)) => {
                let pass = stage.pass.name();
                let [before, after] = [(before, after), (after, before)]
                    .map(|(run, other)| run.contrast(&other.output, source));
                format!(
                    "\n  before `{pass}` the program {before}\n  after  `{pass}` the program {after}\n"
                )
            }
            _ => String::new(),
        }
    }
}

impl Behaviour {
    /// What the run did, in a few words.
    pub fn summary(&self) -> String {
        format!("prints {} and {}", excerpt(&self.output), self.stop)
    }

    /// What the run did from the line at which its output parts from `other`.
    #[doc(hidden)]
    pub fn contrast(&self, other: &[u8], source: &Source) -> String {
        let place = match self.stop {
            Stop::Trap(_) | Stop::OwnTrap(_) | Stop::Stuck if !self.position.is_none() => {
                format!(" at {}:{}", source.name(), self.position.start)
            }
            Stop::Budget(_) => format!(" after {} steps", self.steps),
            _ => String::new(),
        };
        if *self.output == *other {
            return format!("{}{place}", self.summary());
        }
        format!("prints {}, and {}{place}", divergence(&self.output, other), self.stop)
    }
}

/// What `output` has where it parts from `other`, and where that is.
pub fn divergence(output: &[u8], other: &[u8]) -> String {
    let same = &output[..output.iter().zip(other).take_while(|(one, other)| one == other).count()];
    let line_start = same.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let line = 1 + same.iter().filter(|&&byte| byte == b'\n').count();
    let from = line_start.max(same.len().saturating_sub(LONGEST / 2));
    format!("{} at line {line} of its output", excerpt(&output[from..]))
}

const LONGEST: usize = 32;

fn excerpt(bytes: &[u8]) -> String {
    match bytes.split_at_checked(LONGEST) {
        _ if bytes.is_empty() => "nothing".to_owned(),
        Some((start, [_, ..])) => format!("{}…", Text::from(start)),
        _ => Text::from(bytes).to_string(),
    }
}
