//! Shows the evidence against a pass: what differed, and the pass's input and output.

use super::job::Job;
use crate::Listing;
use crate::check::{Report, Stage};

/// A longer program is shown only around the first line that the pass changed.
const MOST_LINES: usize = 60;

pub fn explain(job: &Job, report: &Report) -> Option<String> {
    let (stage, _) = report.blamed()?;
    let (pass, earlier) = (stage.pass.name(), report.stages.iter().rev().nth(1));
    let mut text = report.evidence(&job.source);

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
