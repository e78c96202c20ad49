//! The machine's state, and the choice of an engine to run it.

use std::mem;

use rungs_framework::{
    Diagnostic, Engine, Exhausted, Int, Io, Machine, Run, Settings, Span, State, Stop,
};

use super::decoded::Decoded;
use super::sources::Sources;
use super::{Instruction, Memory, Operator, Register, format, native};
use crate::Code;

/// The machine.
pub struct Simulator {
    /// The registers.
    pub registers: [u32; 8],
    /// The offset in the program of the next instruction.
    pub pc: u32,
    /// All the arrays but array 0.
    pub memory: Memory,
    /// Array 0. Every step reads it, so it stands apart.
    pub(super) program: Vec<u32>,
    pub(super) sources: Sources,
    decoded: Decoded,
    pub(super) native: Option<Box<native::Engine>>,
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(code: &Code<Instruction>, settings: &Settings) -> Result<Self, Diagnostic> {
        let program = format::words(code)?;
        let memory = Memory::new(program.len(), *settings);
        let native = (settings.engine == Engine::Native).then(|| Box::new(native::Engine::new()));
        Ok(Self {
            registers: [0; 8],
            pc: 0,
            memory,
            program,
            sources: Sources::of(code),
            decoded: Decoded::default(),
            native,
        })
    }

    /// Holds the program itself against the budget.
    fn begin(&mut self, _: &mut Io) -> Result<(), Stop> {
        self.memory.spend(0)
    }

    /// A step is a run of one, so the operators are defined once.
    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        self.sources.note(self.pc);
        match self.run(io, 1).stop {
            Stop::Budget(Exhausted::Steps) => Ok(()),
            stop => Err(stop),
        }
    }

    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        let mut left = max_steps;
        let (mut native, mut decoded) = (self.native.take(), mem::take(&mut self.decoded));
        let stop = match &mut native {
            Some(engine) => engine.run(self, io, &mut left).err(),
            None => decoded.run(self, io, &mut left).err(),
        };
        (self.native, self.decoded) = (native, decoded);
        if stop.is_some() {
            self.sources.note(self.pc.wrapping_sub(1));
        }
        Run { stop: stop.unwrap_or(Exhausted::Steps.into()), steps: max_steps - left }
    }

    fn state(&self) -> State {
        let next = self.program.get(self.pc as usize);
        let next = next.map(|&word| Instruction::decode(word).to_string()).unwrap_or_default();
        let registers: Vec<String> = (0..8).map(|r| format!("r{r}={}", self[r])).collect();
        State::default()
            .with("pc", self.pc)
            .with("instruction", format!("{next:20}"))
            .with("registers", registers.join(" "))
    }

    fn position(&self) -> Span {
        self.sources.last
    }

    fn fault(&self) -> Option<Diagnostic> {
        let failed = Instruction::decode(*self.program.get(self.pc.checked_sub(1)? as usize)?);
        let Instruction::Standard(operator, registers) = failed else { return None };
        let [a, b, c] = registers.map(|register| self[register]);
        let (id, offset) = match operator {
            Operator::Amend => (a, Some(b)),
            Operator::Abandon => (c, None),
            _ => (b, Some(c)),
        };
        let error = |message: String| Diagnostic::error("memory", message);
        let array = if id == 0 { Ok(&self.program[..]) } else { self.memory.array(id) };
        Some(match (array, offset) {
            (Ok(_), None) => error("array 0 is the program, and cannot be abandoned".to_owned()),
            (Ok(array), Some(offset)) => error(format!(
                "offset {offset} is outside array {id}, whose size is {}",
                array.len()
            )),
            (Err(_), _) => {
                let wanted =
                    offset.map(|it| format!(", so it has no offset {it}")).unwrap_or_default();
                error(format!("array {id} is not allocated{wanted}")).help(
                    "ids are the machine's choice, and need not be 1, 2, 3; keep the one that each allocation gives",
                )
            }
        })
    }

    fn register(&self, number: usize) -> Option<Int> {
        self.registers.get(number).map(|&value| i64::from(value).into())
    }

    /// The upper half of an address is the id of an array, and the lower half an offset.
    fn word_at(&self, address: i64) -> Option<Int> {
        let array = match (address >> 32) as u32 {
            0 => &self.program,
            id => self.memory.array(id).ok()?,
        };
        array.get(address as u32 as usize).map(|&word| i64::from(word).into())
    }

    #[inline]
    fn pc(&self) -> Option<usize> {
        Some(self.pc as usize)
    }
}

impl std::ops::Index<Register> for Simulator {
    type Output = u32;

    #[inline]
    fn index(&self, register: Register) -> &u32 {
        &self.registers[usize::from(register)]
    }
}

impl std::ops::IndexMut<Register> for Simulator {
    #[inline]
    fn index_mut(&mut self, register: Register) -> &mut u32 {
        &mut self.registers[usize::from(register)]
    }
}
