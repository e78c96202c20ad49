//! What TM's instructions do.

use rungs_framework::{Diagnostic, Io, Machine, Settings, Span, State, Stop, Trap};

use super::{Address, Instruction, MEMORY, MemoryOp, PC, Register, RegisterOp};
use crate::{Code, Entry, Instruction as _, Mark};

/// The machine.
pub struct Simulator {
    /// The registers. The last is the program counter.
    pub registers: [i32; 8],
    /// The data memory. At the start word 0 holds the highest address.
    pub data: Vec<i32>,
    program: Code<Instruction>,
    /// The instructions by address. All past these are `HALT`.
    slots: Vec<Entry<Instruction>>,
    /// The size of each memory.
    words: usize,
    settings: Settings,
    /// The address of the last instruction that had a source position.
    last: usize,
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(program: &Code<Instruction>, settings: &Settings) -> Result<Self, Diagnostic> {
        let words = program.notes.memory.max(settings.memory_words).unwrap_or(0).max(MEMORY);
        if i32::try_from(words).is_err() {
            let message = format!("{words} words of memory are more than tm's addresses can reach");
            return Err(Diagnostic::error("limit", message));
        }
        program.check(words).map_err(|error| match error.kind {
            "limit" => {
                error.help("`--memory WORDS`, or the line `* rungs: memory WORDS`, gives tm more")
            }
            _ => error,
        })?;
        for (_, Entry { instruction, span, .. }) in &program.entries {
            if highest_register(*instruction) > PC {
                return Err(Diagnostic::error("invalid", "the registers go from 0 to 7").at(*span));
            }
        }
        let (data, slots) = Default::default();
        Ok(Self {
            registers: [0; 8],
            data,
            program: program.clone(),
            slots,
            words,
            settings: *settings,
            last: 0,
        })
    }

    /// Takes the memory, if the budget allows.
    fn begin(&mut self, _: &mut Io) -> Result<(), Stop> {
        let end = self.program.end();
        let gaps = end.saturating_sub(self.program.entries.len()).saturating_sub(MEMORY);
        self.settings
            .afford(self.words * size_of::<i32>() + gaps * size_of::<Entry<Instruction>>())?;
        self.slots = vec![Entry::new(Instruction::halt(), Span::NONE); end];
        for (address, entry) in &self.program.entries {
            self.slots[*address] = entry.clone();
        }
        self.reset();
        Ok(())
    }

    #[inline]
    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let pc =
            crate::Simulator::pc(self).filter(|&pc| pc < self.words).ok_or(Trap::Instruction)?;
        self[PC] += 1;
        let &Entry { instruction, mark, span } = self.slots.get(pc).ok_or(Stop::Halt)?;
        if !span.is_none() {
            self.last = pc;
        }
        match instruction {
            Instruction::Registers(op, r, s, t) => match op {
                RegisterOp::Halt => return Err(Mark::stop(mark)),
                RegisterOp::In => {
                    self[r] =
                        io.read(Mark::reading(mark), Instruction::WORD)?.to().ok_or(Trap::Input)?
                }
                RegisterOp::Out => {
                    self.program.notes.write(io, Instruction::WORD, &self[r].into())?
                }
                RegisterOp::Add => self[r] = self[s].wrapping_add(self[t]),
                RegisterOp::Sub => self[r] = self[s].wrapping_sub(self[t]),
                RegisterOp::Mul => self[r] = self[s].wrapping_mul(self[t]),
                RegisterOp::Div if self[t] == 0 => return Err(Trap::Divide.into()),
                RegisterOp::Div => self[r] = self[s].wrapping_div(self[t]),
            },
            Instruction::Memory(op, r, Address::Based(d, s)) => {
                let address = d.wrapping_add(self[s]);
                match op {
                    MemoryOp::Ld => self[r] = *self.word(address)?,
                    MemoryOp::St => *self.word(address)? = self[r],
                    MemoryOp::Lda => self[r] = address,
                    MemoryOp::Ldc => self[r] = d,
                    MemoryOp::Jlt => self.jump_if(self[r] < 0, address),
                    MemoryOp::Jle => self.jump_if(self[r] <= 0, address),
                    MemoryOp::Jgt => self.jump_if(self[r] > 0, address),
                    MemoryOp::Jge => self.jump_if(self[r] >= 0, address),
                    MemoryOp::Jeq => self.jump_if(self[r] == 0, address),
                    MemoryOp::Jne => self.jump_if(self[r] != 0, address),
                }
            }
            Instruction::Memory(_, _, Address::Label(_)) => unreachable!("loading refuses labels"),
        }
        Ok(())
    }

    fn state(&self) -> State {
        let next =
            crate::Simulator::pc(self).filter(|&pc| pc < self.words).map(|pc| self.instruction(pc));
        let registers: Vec<String> = (0..PC).map(|r| format!("r{r}={}", self[r])).collect();
        State::default()
            .with("pc", self[PC])
            .with(
                "instruction",
                format!("{:18}", next.map(|next| next.to_string()).unwrap_or_default()),
            )
            .with("registers", registers.join(" "))
    }

    fn position(&self) -> Span {
        self.slots.get(self.last).map_or(Span::NONE, |entry| entry.span)
    }
}

impl crate::Simulator for Simulator {
    #[inline]
    fn pc(&self) -> Option<usize> {
        self[PC].try_into().ok()
    }
}

impl Simulator {
    /// Gives the registers and the data memory their first values.
    pub(super) fn reset(&mut self) {
        self.registers = [0; 8];
        self.data = vec![0; self.words];
        self.data[0] = self.words as i32 - 1;
    }

    /// The instruction at an address.
    pub fn instruction(&self, address: usize) -> Instruction {
        self.slots.get(address).map_or(Instruction::halt(), |entry| entry.instruction)
    }

    #[inline]
    fn word(&mut self, address: i32) -> Result<&mut i32, Trap> {
        self.data.get_mut(address as usize).ok_or(Trap::Memory)
    }

    #[inline]
    fn jump_if(&mut self, taken: bool, address: i32) {
        if taken {
            self[PC] = address;
        }
    }
}

impl std::ops::Index<Register> for Simulator {
    type Output = i32;

    #[inline]
    fn index(&self, register: Register) -> &i32 {
        &self.registers[usize::from(register)]
    }
}

impl std::ops::IndexMut<Register> for Simulator {
    #[inline]
    fn index_mut(&mut self, register: Register) -> &mut i32 {
        &mut self.registers[usize::from(register)]
    }
}

fn highest_register(instruction: Instruction) -> Register {
    match instruction {
        Instruction::Registers(_, r, s, t) => r.max(s).max(t),
        Instruction::Memory(_, r, Address::Based(_, s)) => r.max(s),
        Instruction::Memory(_, r, Address::Label(_)) => r,
    }
}
