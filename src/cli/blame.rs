//! Shows the evidence against a pass: what differed, and the pass's input and output.

use super::job::Job;
use super::verdicts::quoted;
use crate::check::{Behaviour, Fault, Report, Stage};
use crate::{Listing, Stop};

/// A longer program is shown only around the first line that the pass changed.
const MOST_LINES: usize = 60;

pub fn explain(job: &Job, report: &Report) -> Option<String> {
    let (stage, fault) = report.blamed()?;
    let (pass, earlier) = (stage.step.name(), report.stages.iter().rev().nth(1));
    let mut text = match (fault, earlier.and_then(|it| it.behaviour.as_ref()), &stage.behaviour) {
        (Fault::Invalid(error), ..) => format!("\n{}\n", error.render(&job.source, false)),
        (_, Some(before), Some(after)) => {
            let [before, after] =
                [(before, after), (after, before)].map(|(it, other)| contrast(job, it, other));
            format!(
                "\n  before `{pass}` the program {before}\n  after  `{pass}` the program {after}\n"
            )
        }
        _ => String::new(),
    };

    let listing = |stage: &Stage| Some(stage.program.as_ref()?.print());
    let (input, output) = (earlier.and_then(listing), listing(stage));
    let alike =
        input.iter().zip(&output).flat_map(|(input, output)| input.lines.iter().zip(&output.lines));
    let first_change = alike.take_while(|(one, other)| one.0 == other.0).count();
    for (side, listing) in [("input", input), ("output", output)] {
        if let Some(listing) = listing {
            text += &format!(
                "\nthe {side} of `{pass}`, for {}:\n{}",
                job.target.name,
                excerpt(&listing, first_change)
            );
        }
    }
    Some(text)
}

/// What a run does from the line at which its output parts from the other's.
fn contrast(job: &Job, run: &Behaviour, other: &Behaviour) -> String {
    let place = match run.stop {
        Stop::Trap(_) if !run.position.is_none() => {
            format!(" at {}:{}", job.source.name(), run.position.start)
        }
        Stop::Budget(_) => format!(" after {} steps", run.steps),
        _ => String::new(),
    };
    if run.output == other.output {
        return format!("prints the same, and then {}{place}", run.stop);
    }
    let same =
        run.output.iter().zip(&*other.output).take_while(|(one, other)| one == other).count();
    let line_start =
        run.output[..same].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let line = 1 + run.output[..same].iter().filter(|&&byte| byte == b'\n').count();
    let from = line_start.max(same.saturating_sub(16));
    let printed =
        if from == run.output.len() { "nothing".to_owned() } else { quoted(&run.output[from..]) };
    format!("prints {printed} at line {line} of its output, and {}{place}", run.stop)
}

fn excerpt(listing: &Listing, around: usize) -> String {
    let total = listing.lines.len();
    let first = around.saturating_sub(MOST_LINES / 4).min(total.saturating_sub(MOST_LINES));
    let shown =
        Listing { lines: listing.lines.iter().skip(first).take(MOST_LINES).cloned().collect() };
    let lines = format!("{shown:#}")
        .lines()
        .map(|line| format!("    {line}").trim_end().to_owned() + "\n")
        .collect();
    if total <= MOST_LINES {
        return lines;
    }
    format!(
        "{lines}    (lines {} to {} of {total}; `--dump-after` shows them all)\n",
        first + 1,
        first + MOST_LINES
    )
}
