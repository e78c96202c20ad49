//! Replaces each macro by the instructions that it stands for.
//!
//! ```text
//! %NOT                 PUSH 0
//! %BFALSE done.1  =>   EQ
//!                      PUSH done.1
//!                      BF
//! ```
//!
//! `%PUTSTR` stays. It is the only way in which a `.pm` file can hold a text.

use rungs_framework::{Context, Diagnostic, Pass, pass};
use rungs_machines::pm::Instruction;
use rungs_machines::{Assembly, Entry, Line};

use crate::Object;

/// The pass `expand-macros`.
#[derive(Clone)]
pub struct ExpandMacros;

/// Replaces each macro by the machine's own instructions.
#[pass("expand-macros")]
impl ExpandMacros {
    fn run(
        &mut self,
        Object(object): &Object<Instruction>,
        _: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let mut lines = Vec::new();
        for line in &object.lines {
            match *line {
                Line::Entry(Entry { instruction: Instruction::Macro(call), span, .. }) => {
                    let expansion = call.expansion().into_iter();
                    lines.extend(expansion.map(|each| Line::Entry(Entry::new(each.into(), span))));
                }
                _ => lines.push(line.clone()),
            }
        }
        Ok(Object(Assembly { notes: object.notes, lines }))
    }
}
