//! Improves machine code by looking at a few instructions at a time.
//!
//! Each machine has its own rules. They see only instructions that always run one after the
//! other, so a label that something jumps to ends the window.

use std::collections::HashSet;

use rungs_framework::{Context, Diagnostic, Name, Pass};
use rungs_machines::{Assembly, Entry, Line};

use crate::{Object, Runtime};

/// The most instructions that a rule is shown.
const WINDOW: usize = 8;

/// Is shown the last few instructions, and the label that follows them if one does. It may give
/// how many to take off the end, and what to put there. That must be an improvement, since the
/// rule is then tried again.
pub type Rule<I> = fn(&[I], Option<Name>) -> Option<(usize, Vec<I>)>;

/// The pass `peephole`, with one machine's rule.
#[derive(Clone)]
pub struct Peephole<I>(pub Rule<I>);

impl<I: Runtime> Pass for Peephole<I> {
    type Input = Object<I>;
    type Output = Object<I>;

    fn name(&self) -> &str {
        "peephole"
    }

    fn summary(&self) -> &str {
        "Replaces short runs of instructions by cheaper ones."
    }

    fn run(&mut self, Object(code): &Object<I>, _: &Context) -> Result<Object<I>, Diagnostic> {
        let named: HashSet<Name> =
            code.entries().filter_map(|entry| entry.instruction.label()).collect();
        let mut lines = Vec::new();
        for line in &code.lines {
            match line {
                // Link may name a label of the program's own, such as that of a block of data.
                Line::Label(label)
                    if !named.contains(label) && !label.as_str().starts_with("runtime.") => {}
                Line::Label(label) => {
                    self.improve(&mut lines, Some(*label));
                    lines.push(line.clone());
                }
                Line::Entry(_) => {
                    lines.push(line.clone());
                    self.improve(&mut lines, None);
                }
            }
        }
        Ok(Object(Assembly { notes: code.notes, lines }))
    }
}

impl<I: Runtime> Peephole<I> {
    fn improve(&self, lines: &mut Vec<Line<I>>, next: Option<Name>) {
        loop {
            // A mark says more than its instruction does, so that too is left alone.
            let plain = lines.iter().rev().take(WINDOW).map_while(|line| match line {
                Line::Entry(entry @ Entry { mark: None, .. }) => Some(entry),
                _ => None,
            });
            let (mut window, spans): (Vec<I>, Vec<_>) =
                plain.map(|entry| (entry.instruction.clone(), entry.span)).unzip();
            window.reverse();
            let Some((count, better)) = self.0(&window, next) else { return };
            lines.truncate(lines.len() - count);
            let span = spans.first().copied().unwrap_or_default();
            lines.extend(
                better.into_iter().map(|instruction| Line::Entry(Entry::new(instruction, span))),
            );
        }
    }
}
