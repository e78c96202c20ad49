//! What UM's operators do. Every failure that the specification allows is a trap.

use rungs_framework::{Diagnostic, Exhausted, Io, Machine, Run, Settings, Span, State, Stop, Trap};

use super::instruction::mark;
use super::{Instruction, Memory, Operator, Register, Value, format};
use crate::{Code, Mark};

/// The machine.
pub struct Simulator {
    /// The registers.
    pub registers: [u32; 8],
    /// The offset in array 0 of the next instruction.
    pub pc: u32,
    /// The arrays.
    pub memory: Memory,
    /// The source of each word of the program, until another program is loaded.
    spans: Vec<Span>,
    /// The source of the last instruction that was noted and had one.
    position: Span,
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(program: &Code<Instruction>, settings: &Settings) -> Result<Self, Diagnostic> {
        let words = format::words(program)?;
        let mut spans = Vec::new();
        // Code with wide gaps gets no more spans than it has instructions.
        let is_kept = |address: usize| address < 2 * program.entries.len();
        for (address, entry) in &program.entries {
            if !entry.span.is_none() && is_kept(*address) {
                spans.resize(spans.len().max(address + 1), Span::NONE);
                spans[*address] = entry.span;
            }
        }
        let memory = Memory::new(words, *settings);
        Ok(Self { registers: [0; 8], pc: 0, memory, spans, position: Span::NONE })
    }

    fn begin(&mut self, _: &mut Io) -> Result<(), Stop> {
        self.memory.check_budget()
    }

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        self.note(self.pc);
        self.pc = self.operate(self.pc, io)?;
        Ok(())
    }

    /// Keeps the program counter in a local, and notes the source only of a jump and of the end.
    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        let (mut pc, mut left) = (self.pc, max_steps);
        let stop = loop {
            if left == 0 {
                break Exhausted::Steps.into();
            }
            left -= 1;
            match self.operate(pc, io) {
                Ok(next) => pc = next,
                Err(stop) => break stop,
            }
        };
        self.pc = pc;
        self.note(pc);
        Run { stop, steps: max_steps - left }
    }

    fn state(&self) -> State {
        let next = self.memory.program().get(self.pc as usize);
        let next = next.map(|&word| Instruction::decode(word).to_string()).unwrap_or_default();
        let registers: Vec<String> = (0..8).map(|r| format!("r{r}={}", self[r])).collect();
        State::default()
            .with("pc", self.pc)
            .with("instruction", format!("{next:20}"))
            .with("registers", registers.join(" "))
    }

    fn position(&self) -> Span {
        self.position
    }
}

impl crate::Simulator for Simulator {
    #[inline]
    fn pc(&self) -> Option<usize> {
        Some(self.pc as usize)
    }
}

impl Simulator {
    /// Carries out the word at `pc`, and gives the offset of the next.
    ///
    /// Nothing is decoded ahead of time, so a program may amend its own code.
    #[inline(always)]
    fn operate(&mut self, pc: u32, io: &mut Io) -> Result<u32, Stop> {
        let word = *self.memory.program().get(pc as usize).ok_or(Trap::Instruction)?;
        match Instruction::decode(word) {
            Instruction::Orthography(a, Value::Number(value)) => self[a] = value,
            Instruction::Standard(operator, [a, b, c]) => match operator {
                Operator::Cmov => self[a] = if self[c] == 0 { self[a] } else { self[b] },
                Operator::Index => self[a] = *self.memory.word(self[b], self[c])?,
                Operator::Amend => *self.memory.word(self[a], self[b])? = self[c],
                Operator::Add => self[a] = self[b].wrapping_add(self[c]),
                Operator::Mul => self[a] = self[b].wrapping_mul(self[c]),
                Operator::Div => self[a] = self[b].checked_div(self[c]).ok_or(Trap::Divide)?,
                Operator::Nand => self[a] = !(self[b] & self[c]),
                Operator::Halt => return Err(Mark::stop(mark(word))),
                Operator::Alloc => self[b] = self.memory.allocate(self[c])?,
                Operator::Abandon => self.memory.abandon(self[c])?,
                Operator::Output => io.write_byte(self[c].try_into().or(Err(Trap::Output))?)?,
                Operator::Input => self[c] = io.read_byte()?.map_or(u32::MAX, u32::from),
                Operator::Load => {
                    // A trap in a runtime routine points at the jump that led there.
                    self.note(pc);
                    if self[b] != 0 {
                        self.memory.load_program(self[b])?;
                        self.spans.clear();
                    }
                    return Ok(self[c]);
                }
            },
            _ => return Err(Trap::Instruction.into()),
        }
        Ok(pc + 1)
    }

    #[inline]
    fn note(&mut self, pc: u32) {
        if let Some(&span) = self.spans.get(pc as usize).filter(|span| !span.is_none()) {
            self.position = span;
        }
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
