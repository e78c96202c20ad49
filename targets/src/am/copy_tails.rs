//! Replaces a jump to the short end of a loop by a copy of that end.
//!
//! ```text
//!     JMP(join.1);                 LOAD(0,1); JFALSE(loop.1); JMP(after.1);
//!     …                            …
//! join.1:                  =>  join.1:
//!     LOAD(0,1);                   LOAD(0,1);
//!     JFALSE(loop.1);              JFALSE(loop.1);
//!                              after.1:
//! ```
//!
//! Each turn of the loop saves the jump, and leaving the loop costs what it did.

use std::collections::{HashMap, HashSet};

use rungs_framework::{Context, Diagnostic, Name, Names, Pass, pass};
use rungs_machines::am::Address::Label;
use rungs_machines::am::Instruction::{self, Call, Jump, JumpFalse, Return};
use rungs_machines::{Assembly, Entry, Line};

use crate::Object;

/// The most instructions that are copied for one jump.
const LONGEST: usize = 12;

/// The pass `copy-tails`.
#[derive(Clone)]
pub struct CopyTails;

/// Replaces a jump to the short end of a loop by a copy of that end.
#[pass("copy-tails")]
impl CopyTails {
    fn run(
        &mut self,
        Object(code): &Object<Instruction>,
        _: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let mut names = Names::default();
        code.labels()?.into_keys().for_each(|label| names.avoid(label));
        let tails = tails(&code.lines);
        // The labels that must follow some lines. Only forward jumps are replaced, so each is in time.
        let (mut lines, mut afters) = (Vec::new(), HashMap::new());
        for (position, line) in code.lines.iter().enumerate() {
            if let Line::Entry(Entry { instruction: Jump(Label(to)), mark: None, span }) = line
                && let Some(&(first, last)) = tails.get(to)
                && first > position
            {
                let after = *afters.entry(last).or_insert_with(|| names.fresh("after"));
                lines.extend_from_slice(&code.lines[first..=last]);
                lines.push(Line::Entry(Entry::new(Jump(Label(after)), *span)));
            } else {
                lines.push(line.clone());
            }
            lines.extend(afters.remove(&position).map(Line::Label));
        }
        Ok(Object(Assembly { notes: code.notes, lines }))
    }
}

/// For each label that a few instructions lead from to a branch back, their first and last line.
fn tails(lines: &[Line<Instruction>]) -> HashMap<Name, (usize, usize)> {
    let (mut tails, mut seen) = (HashMap::new(), HashSet::new());
    let mut start = None;
    for (position, line) in lines.iter().enumerate() {
        match line {
            Line::Label(label) => {
                seen.insert(*label);
                start = Some((*label, position + 1));
            }
            Line::Entry(Entry { instruction: JumpFalse(to), .. }) => {
                if let Some((label, first)) = start.take()
                    && matches!(to, Label(to) if seen.contains(to))
                    && position - first < LONGEST
                {
                    tails.insert(label, (first, position));
                }
            }
            Line::Entry(Entry { instruction: Jump(_) | Call { .. } | Return, .. }) => start = None,
            Line::Entry(_) => {}
        }
    }
    tails
}
