//! A path through the program, as the interpreter was seen to take it.
//!
//! It tells the translator what to expect: where each jump goes, and which kind of array each
//! access finds.

use rungs_framework::{Io, Stop};

use super::Engine;
use crate::um::memory::{FIRST_LARGE, MOST_SMALL};
use crate::um::{Instruction, Operator, Simulator};

pub struct Trace {
    /// The address at which it starts.
    pub start: u32,
    pub steps: Vec<Step>,
    /// The address at which it ends.
    pub end: u32,
    /// Whether the instruction there is one for the interpreter.
    pub is_blocked: bool,
}

/// An instruction that was carried out with no failure.
#[derive(Clone, Copy)]
pub struct Step {
    pub address: u32,
    pub instruction: Instruction,
    /// For `index` and `amend`, the array that it found.
    pub array: Option<Kind>,
    /// The address of the instruction that came next.
    pub next: u32,
}

/// The kinds of array, each of which is reached in its own way.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Program,
    Small,
    Large,
}

impl Trace {
    /// The most steps in a trace.
    pub const LONGEST: u64 = 256;

    /// Interprets from the program counter until the path closes, meets another trace or cannot be
    /// translated. There is no trace if the program spoilt the engine's code meanwhile.
    pub fn record(
        engine: &mut Engine,
        um: &mut Simulator,
        io: &mut Io,
        left: &mut u64,
    ) -> Result<Option<Self>, Stop> {
        let (start, mut steps) = (um.pc, Vec::<Step>::new());
        while let Some(code) = &mut engine.code {
            let address = um.pc;
            let has_closed = steps.iter().any(|step| step.address == address);
            let is_over = has_closed || code.entry(address).is_some();
            let step = Step::foresee(um).filter(|_| !code.is_restless(address));
            let Some(step) = step.filter(|_| !is_over && steps.len() < Self::LONGEST as usize)
            else {
                return Ok(Some(Self { start, steps, end: address, is_blocked: step.is_none() }));
            };
            code.cover(address);
            um.interpret_some(1, io, left, engine)?;
            steps.push(Step { next: um.pc, ..step });
        }
        Ok(None)
    }
}

impl Step {
    /// The machine's next step, if it is of a kind that native code can take.
    fn foresee(um: &Simulator) -> Option<Self> {
        let instruction = Instruction::decode(*um.program.get(um.pc as usize)?);
        let array = match instruction {
            Instruction::Orthography(..) => None,
            Instruction::Standard(operator, [a, b, c]) => match operator {
                Operator::Index => Some(Kind::of(um[b])),
                Operator::Amend => Some(Kind::of(um[a])),
                Operator::Alloc if um[c] as usize > MOST_SMALL => return None,
                Operator::Abandon if Kind::of(um[c]) != Kind::Small => return None,
                Operator::Load if um[b] != 0 => return None,
                Operator::Halt | Operator::Input | Operator::Output => return None,
                _ => None,
            },
            Instruction::Word(_) => return None,
        };
        Some(Self { address: um.pc, instruction, array, next: um.pc })
    }
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Program, Self::Small, Self::Large];

    fn of(id: u32) -> Self {
        match id {
            0 => Self::Program,
            FIRST_LARGE.. => Self::Large,
            _ => Self::Small,
        }
    }
}
