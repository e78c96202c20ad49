//! Drops the start-up code of a program that keeps everything in registers.
//!
//! That code finds the top of the data memory and clears word 0. If no other instruction loads or
//! stores, neither matters.

use rungs_framework::{Context, Diagnostic, Pass, pass};
use rungs_machines::tm::{Instruction, MemoryOp};
use rungs_machines::{Assembly, Entry, Line};

use crate::{Routine, Runtime};

/// The pass `trim-start`.
#[derive(Clone)]
pub struct TrimStart;

/// Drops the start-up code if the program never touches memory.
#[pass("trim-start")]
impl TrimStart {
    fn run(
        &mut self,
        code: &Assembly<Instruction>,
        _: &Context,
    ) -> Result<Assembly<Instruction>, Diagnostic> {
        let start: Vec<_> = Instruction::START.iter().flat_map(Routine::lines).collect();
        let touches_memory = |line: &Line<Instruction>| {
            matches!(
                line,
                Line::Entry(Entry {
                    instruction: Instruction::Memory(MemoryOp::Ld | MemoryOp::St, ..),
                    ..
                })
            )
        };
        let rest =
            code.lines.strip_prefix(&start[..]).filter(|rest| !rest.iter().any(touches_memory));
        Ok(Assembly { notes: code.notes, lines: rest.unwrap_or(&code.lines).to_vec() })
    }
}
