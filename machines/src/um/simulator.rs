//! What UM's operators do. Every failure that the specification allows is a trap.

use rungs_framework::{Diagnostic, Exhausted, Io, Machine, Run, Settings, Span, State, Stop, Trap};

use super::instruction::mark;
use super::{Instruction, Memory, Operator, Register, Value, format};
use crate::{Code, Mark};

/// The machine.
pub struct Simulator {
    /// The registers.
    pub registers: [u32; 8],
    /// The offset in the program of the next instruction.
    pub pc: u32,
    /// All the arrays but array 0.
    pub memory: Memory,
    /// Array 0. Every step reads it, so it stands apart.
    program: Vec<u32>,
    sources: Sources,
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(code: &Code<Instruction>, settings: &Settings) -> Result<Self, Diagnostic> {
        let program = format::words(code)?;
        let memory = Memory::new(program.len(), *settings);
        Ok(Self { registers: [0; 8], pc: 0, memory, program, sources: Sources::of(code) })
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
        let (mut pc, mut left) = (self.pc, max_steps);
        let stop = self.operate(&mut pc, &mut left, io).err();
        if stop.is_some() {
            self.sources.note(pc.wrapping_sub(1));
        }
        self.pc = pc;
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
}

impl crate::Simulator for Simulator {
    #[inline]
    fn pc(&self) -> Option<usize> {
        Some(self.pc as usize)
    }
}

impl Simulator {
    /// Carries out instructions until no steps are `left`, or one of them stops the run.
    ///
    /// What every step needs is in locals, which the host can keep in its own registers. Nothing is
    /// decoded ahead of time, so a program may amend its own code.
    #[inline(always)]
    fn operate(&mut self, pc: &mut u32, left: &mut u64, io: &mut Io) -> Result<(), Stop> {
        let Self { registers: r, memory, sources, .. } = self;
        let mut program = &mut self.program[..];
        while *left > 0 {
            *left -= 1;
            let word = *program.get(*pc as usize).ok_or(Trap::Instruction)?;
            *pc += 1;
            match Instruction::decode(word) {
                Instruction::Orthography(a, Value::Number(value)) => r[usize::from(a)] = value,
                Instruction::Standard(operator, abc) => {
                    let [a, b, c] = abc.map(usize::from);
                    match operator {
                        Operator::Cmov => r[a] = if r[c] == 0 { r[a] } else { r[b] },
                        Operator::Index => r[a] = *cell(program, memory, r[b], r[c])?,
                        Operator::Amend => *cell(program, memory, r[a], r[b])? = r[c],
                        Operator::Add => r[a] = r[b].wrapping_add(r[c]),
                        Operator::Mul => r[a] = r[b].wrapping_mul(r[c]),
                        Operator::Div => r[a] = r[b].checked_div(r[c]).ok_or(Trap::Divide)?,
                        Operator::Nand => r[a] = !(r[b] & r[c]),
                        Operator::Halt => return Err(Mark::stop(mark(word))),
                        Operator::Alloc => r[b] = memory.allocate(r[c])?,
                        Operator::Abandon => memory.abandon(r[c])?,
                        Operator::Output => {
                            io.write_byte(r[c].try_into().or(Err(Trap::Output))?)?
                        }
                        Operator::Input => r[c] = io.read_byte()?.map_or(u32::MAX, u32::from),
                        Operator::Load => {
                            // A trap in a runtime routine points at the jump that led there.
                            sources.note(*pc - 1);
                            if r[b] != 0 {
                                memory.load(r[b], &mut self.program)?;
                                program = &mut self.program;
                                sources.spans.clear();
                            }
                            *pc = r[c];
                        }
                    }
                }
                _ => return Err(Trap::Instruction.into()),
            }
        }
        Ok(())
    }
}

/// One word of any array.
#[inline(always)]
fn cell<'a>(
    program: &'a mut [u32],
    memory: &'a mut Memory,
    id: u32,
    offset: u32,
) -> Result<&'a mut u32, Trap> {
    if id == 0 {
        program.get_mut(offset as usize).ok_or(Trap::Memory)
    } else {
        memory.word(id, offset)
    }
}

/// Where the program came from.
struct Sources {
    /// The source of each word, until another program is loaded.
    spans: Vec<Span>,
    /// The source of the last instruction that was noted and had one.
    last: Span,
}

impl Sources {
    fn of(code: &Code<Instruction>) -> Self {
        // Wide gaps between addresses must not cost memory, so code far beyond one goes without.
        let mut spans = Vec::new();
        for (address, entry) in &code.entries {
            if !entry.span.is_none() && *address < 2 * code.entries.len() {
                spans.resize(spans.len().max(address + 1), Span::NONE);
                spans[*address] = entry.span;
            }
        }
        Self { spans, last: Span::NONE }
    }

    #[inline]
    fn note(&mut self, address: u32) {
        if let Some(&span) = self.spans.get(address as usize).filter(|span| !span.is_none()) {
            self.last = span;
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
