//! The interpreter's short cut: words are decoded once, so that a loop need not do it again.
//!
//! Most of an interpreter's time goes on finding out what to do next. Only orthography can hold a
//! number, so many steps just load an offset for the step after, and such a pair becomes one [`Op`].
//! Whatever is new or rare is left to the plain interpreter.

use rungs_framework::{Io, Stop};

use super::operators::{Core, Jump, Watch};
use super::{Instruction, Operator, Register, Simulator, Value};

/// Words from this address on are not kept, so that no jump can cost much memory.
const MOST_KEPT: usize = 1 << 22;

/// What starts at each address that has been run, and not been amended since.
#[derive(Default)]
pub(super) struct Decoded(Vec<Op>);

/// What is done in one turn: orthography, or an operator, or the one and then the other. With
/// neither, the word is unknown. As an enum it would be clearer, but cost a second jump table.
#[derive(Clone, Copy)]
struct Op {
    /// What orthography loads, or else [`NO_VALUE`].
    value: u32,
    operator: Option<Operator>,
    abc: [Slot; 3],
}

const NO_VALUE: u32 = u32::MAX;

/// A register, in a form that needs no check as an index.
#[derive(Clone, Copy)]
#[rustfmt::skip]
enum Slot { R0, R1, R2, R3, R4, R5, R6, R7 }

impl Decoded {
    /// Does what [`Simulator::interpret`] does.
    pub fn run(&mut self, um: &mut Simulator, io: &mut Io, left: &mut u64) -> Result<(), Stop> {
        while *left > 0 {
            follow(&mut self.0, um, io, left)?;
            let address = um.pc as usize;
            if address < um.program.len().min(MOST_KEPT) {
                self.0.resize(self.0.len().max(address + 1), Op::UNKNOWN);
                self.0[address] = Op::first_of(&um.program[address..]);
                um.interpret_some(1, io, left, self)?;
            } else if *left > 0 {
                um.interpret_to_jump(io, left, self)?;
            }
        }
        Ok(())
    }
}

/// Carries out `ops` until one is unknown or loads a program, or until a pair could overdraw the
/// steps that are `left`.
#[inline(never)]
fn follow(ops: &mut [Op], um: &mut Simulator, io: &mut Io, left: &mut u64) -> Result<(), Stop> {
    let Simulator { registers, memory, program, sources, .. } = um;
    let mut core = Core { r: registers, memory, program };
    let (mut pc, mut steps) = (um.pc as usize, *left);
    let outcome = loop {
        let start = pc;
        let end = start + steps.saturating_sub(1).min(MOST_KEPT as u64) as usize;
        let outcome = stretch(ops, &mut pc, end, &mut core, io);
        steps -= (pc - start) as u64;
        match outcome {
            Ok(Some(Jump { array: 0, target })) => {
                sources.note(pc as u32 - 1);
                pc = target as usize;
            }
            // The plain interpreter takes this step again.
            Ok(Some(_)) => {
                (pc, steps) = (pc - 1, steps + 1);
                break Ok(());
            }
            Ok(None) => break Ok(()),
            Err(stop) => break Err(stop),
        }
    };
    (um.pc, *left) = (pc as u32, steps);
    outcome
}

/// Carries out `ops` from `pc` on, until it reaches `end`, a jump or an unknown one.
#[inline(always)]
fn stretch(
    ops: &mut [Op],
    pc: &mut usize,
    end: usize,
    core: &mut Core,
    io: &mut Io,
) -> Result<Option<Jump>, Stop> {
    let end = end.min(ops.len());
    while *pc < end {
        let Op { value, operator, abc: [a, b, c] } = ops[*pc];
        let [a, b, c] = [a as usize, b as usize, c as usize];
        if value == NO_VALUE {
            let Some(operator) = operator else { break };
            *pc += 1;
            if let Some(jump) = core.operate(operator, [a, b, c], *pc, io, ops)? {
                return Ok(Some(jump));
            }
        } else if operator == Some(Operator::Index) {
            *pc += 2;
            core.r[c] = value;
            core.r[a] = *core.cell(core.r[b], value)?;
        } else if operator == Some(Operator::Amend) {
            *pc += 2;
            core.r[b] = value;
            core.amend(core.r[a], value, core.r[c], ops)?;
        } else {
            *pc += 1;
            core.r[a] = value;
        }
    }
    Ok(None)
}

impl Op {
    const UNKNOWN: Self = Self { value: NO_VALUE, operator: None, abc: [Slot::R0; 3] };

    /// What the first of `words` does, with the second if they make a pair.
    fn first_of(words: &[u32]) -> Self {
        use {Instruction::*, Operator::*};
        let second = words.get(1).copied().map(Instruction::decode);
        let (value, operator, abc) = match Instruction::decode(words[0]) {
            Standard(operator, abc) => (NO_VALUE, Some(operator), abc),
            Orthography(r, Value::Number(value)) => match second {
                Some(Standard(Index, abc)) if r == abc[2] => (value, Some(Index), abc),
                Some(Standard(Amend, abc)) if r == abc[1] => (value, Some(Amend), abc),
                _ => (value, None, [r; 3]),
            },
            _ => return Self::UNKNOWN,
        };
        Self { value, operator, abc: abc.map(slot) }
    }
}

fn slot(register: Register) -> Slot {
    use Slot::*;
    [R0, R1, R2, R3, R4, R5, R6, R7][usize::from(register)]
}

impl Watch for [Op] {
    /// The word may be the second of a pair.
    #[inline(always)]
    fn amended(&mut self, address: u32) {
        for start in [address, address.wrapping_sub(1)] {
            if let Some(op) = self.get_mut(start as usize) {
                *op = Op::UNKNOWN;
            }
        }
    }
}

impl Watch for Decoded {
    fn amended(&mut self, address: u32) {
        self.0.amended(address);
    }

    fn replaced(&mut self) {
        self.0.clear();
    }
}
