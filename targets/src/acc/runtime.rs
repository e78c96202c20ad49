//! ACC's runtime routines: two traps, and the two branch trees that index the block [`MEMORY`].
//!
//! A tree takes the index in the accumulator. It cannot return to an address, so it jumps to a
//! label that the program must define.

use rungs_framework::{Diagnostic, Name, Trap, ensure_room};
use rungs_machines::acc::Opcode::{Jump, Load, Store};
use rungs_machines::acc::{Instruction, Operand, Simulator};
use rungs_machines::{Assembly, Instruction as _, Line};
use rungs_passes::MAX_WORDS;

use super::branch_tree::branch_tree;
use crate::{GeneratedRoutine, Routine, Runtime};

/// The block that holds the arrays, and after them the stack.
pub const MEMORY: &str = "runtime.memory";
/// The cell that holds a value on its way to or from [`MEMORY`], or out of a function.
pub const VALUE: &str = "runtime.value";
/// Where [`LOAD`] goes on.
pub const LOADED: &str = "runtime.loaded";
/// Where [`STORE`] goes on.
pub const STORED: &str = "runtime.stored";

/// The most words of [`MEMORY`]. That is room for all the variables, and as much again.
const MOST_WORDS: usize = 2 * MAX_WORDS;

/// Brings a word of [`MEMORY`] into the accumulator.
pub const LOAD: GeneratedRoutine<Instruction> = GeneratedRoutine {
    name: "runtime.load",
    code: |program| {
        let (memory, back) = (MEMORY.into(), Instruction::to(Jump, LOADED));
        Ok(branch_tree(LOAD.name.into(), leaves(program)?, |index| {
            [Instruction(Load, Operand::Label(memory, index as u32)), back.clone()]
        }))
    },
    stand_in: |program| {
        let (memory, back) = (Memory::of(program)?, address(program, LOADED)?);
        Ok(Box::new(move |acc, _| {
            acc.accumulator = acc.get(memory.indexed(acc)?)?.clone();
            acc.pc = back;
            Ok(())
        }))
    },
};

/// Copies [`VALUE`] to a word of [`MEMORY`].
pub const STORE: GeneratedRoutine<Instruction> = GeneratedRoutine {
    name: "runtime.store",
    code: |program| {
        let (value, back) = (Instruction::to(Load, VALUE), Instruction::to(Jump, STORED));
        let memory = MEMORY.into();
        Ok(branch_tree(STORE.name.into(), leaves(program)?, |index| {
            [value.clone(), Instruction(Store, Operand::Label(memory, index as u32)), back.clone()]
        }))
    },
    stand_in: |program| {
        let (value, back) = (address(program, VALUE)?, address(program, STORED)?);
        let memory = Memory::of(program)?;
        Ok(Box::new(move |acc, _| {
            let cell = memory.indexed(acc)?;
            acc.accumulator = acc.get(value)?.clone();
            acc.pc = back;
            acc.set(cell, acc.accumulator.clone())
        }))
    },
};

/// Ends the run in the trap `bounds`.
pub const OUT_OF_BOUNDS: Routine<Instruction> = Routine {
    name: "runtime.bounds",
    code: "HALT,0;  * rungs: trap bounds",
    stand_in: |_, _| Err(Trap::Bounds.into()),
};

/// Ends the run in the trap `stack`.
pub const STACK_FULL: Routine<Instruction> = Routine {
    name: "runtime.stack",
    code: "HALT,0;  * rungs: trap stack",
    stand_in: |_, _| Err(Trap::Stack.into()),
};

impl Runtime for Instruction {
    const ROUTINES: &'static [Routine<Self>] = &[OUT_OF_BOUNDS, STACK_FULL];
    const GENERATED: &'static [GeneratedRoutine<Self>] = &[LOAD, STORE];
}

/// Refuses a [`MEMORY`] whose trees would be too large.
pub fn check_words(words: usize) -> Result<(), Diagnostic> {
    if words <= MOST_WORDS {
        return Ok(());
    }
    let message = format!("arrays and stack need {words} words, but acc can index {MOST_WORDS}");
    Err(Diagnostic::error("limit", message))
}

/// A tree has a leaf for each word, so a short program with a large array makes much code.
fn leaves(program: &Assembly<Instruction>) -> Result<usize, Diagnostic> {
    const LEAF_BYTES: usize = 1200;
    let words = Memory::of(program)?.words;
    ensure_room(words, LEAF_BYTES).map(|()| words)
}

/// Where one program has its [`MEMORY`].
struct Memory {
    start: usize,
    words: usize,
}

impl Memory {
    fn of(program: &Assembly<Instruction>) -> Result<Self, Diagnostic> {
        let start = address(program, MEMORY)?;
        let words = program.addressed().find_map(|(address, line)| match line {
            Line::Entry(block) if address == start => Some(block.instruction.size()),
            _ => None,
        });
        let words = words.unwrap_or(0);
        check_words(words).map(|()| Self { start, words })
    }

    /// The address of the word whose index is in the accumulator.
    fn indexed(&self, acc: &Simulator) -> Result<usize, Trap> {
        let index = acc.accumulator.to::<usize>().filter(|&index| index < self.words);
        Ok(self.start + index.ok_or(Trap::Memory)?)
    }
}

fn address(program: &Assembly<Instruction>, label: &str) -> Result<usize, Diagnostic> {
    let missing = || Diagnostic::error("invalid", format!("there is no label `{label}`"));
    program.labels()?.get(&Name::from(label)).copied().ok_or_else(missing)
}
