//! Finds each routine's blocks and jumps in a listing.
//!
//! It goes by the notation of [`flat`](crate::ir::flat) and not by a type. So it serves every
//! language that extends that one, a student's too, and each block is a run of the listing's lines.

use std::collections::HashMap;

use crate::Listing;
use crate::explore::Flow;

/// The graph of each routine that is made of blocks.
pub fn flows(listing: &Listing) -> Vec<Flow<'_>> {
    let lines: Vec<&str> = listing.lines.iter().map(|(text, _)| text.as_str()).collect();
    let (mut flows, mut routine, mut labels) = (Vec::new(), None, Vec::new());
    for (number, &line) in lines.iter().enumerate() {
        if let Some(heading) = line.strip_prefix("proc ").or(line.strip_prefix("func ")) {
            routine = heading.split(' ').next().map(|name| (name, number));
        } else if line == "end" {
            let routine = routine.take().filter(|_| !labels.is_empty());
            flows.extend(routine.map(|routine| flow(routine, &labels, &lines[..number])));
            labels.clear();
        } else if let Some(label) = line.strip_prefix("  ").and_then(|it| it.strip_suffix(':'))
            && !label.contains(' ')
        {
            labels.push((label, number));
        }
    }
    flows
}

/// `lines` stop where the routine's last block does.
fn flow<'a>(
    (routine, heading): (&'a str, usize),
    labels: &[(&str, usize)],
    lines: &[&str],
) -> Flow<'a> {
    let ends = labels.iter().skip(1).map(|&(_, line)| line).chain([lines.len()]);
    let blocks: Vec<_> = labels.iter().zip(ends).map(|(&(_, start), end)| start..end).collect();
    let positions: HashMap<&str, usize> = labels.iter().map(|&(label, _)| label).zip(0..).collect();

    let mut jumps = Vec::new();
    for (from, block) in blocks.iter().enumerate() {
        // A long jump takes several lines.
        let words = lines[block.clone()].iter().flat_map(|line| line.split_whitespace());
        let targets = match words.rev().take(4).collect::<Vec<_>>()[..] {
            [no, "else", yes, "goto"] => vec![(yes, "yes"), (no, "no")],
            [target, "goto", ..] => vec![(target, "")],
            _ => Vec::new(),
        };
        // A pass that is wrong may have left a jump to nowhere.
        let jump = |(target, answer)| Some((from, *positions.get(target)?, answer));
        jumps.extend(targets.into_iter().filter_map(jump));
    }
    Flow { routine, lines: heading..lines.len() + 1, blocks, jumps }
}
