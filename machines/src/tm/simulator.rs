//! What TM's instructions do.

use rungs_framework::{
    Diagnostic, Exhausted, Int, Io, Machine, Run, Settings, Span, State, Stop, Trap,
};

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

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        self.execute(&mut 1, io)
    }

    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        let mut left = max_steps;
        let stop = self.execute(&mut left, io).err();
        Run { stop: stop.unwrap_or(Exhausted::Steps.into()), steps: max_steps - left }
    }

    fn state(&self) -> State {
        let next = self.pc().filter(|&pc| pc < self.words).map(|pc| self.instruction(pc));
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

    fn fault(&self) -> Option<Diagnostic> {
        let failed = self.instruction(self.pc()?.checked_sub(1)?);
        let Instruction::Memory(_, _, Address::Based(d, s)) = failed else { return None };
        let (address, last) = (d.wrapping_add(self[s]), self.words - 1);
        let message =
            format!("there is no data at address {address}: the words go from 0 to {last}");
        let error = Diagnostic::error("memory", message);
        Some(match address {
            ..0 => error.help(format!("it is {d} plus register {s}, which holds {}", self[s])),
            _ => error.help("if the address is right, `--memory WORDS` gives tm more"),
        })
    }

    fn register(&self, number: usize) -> Option<Int> {
        self.registers.get(number).map(|&word| word.into())
    }

    fn word_at(&self, address: i64) -> Option<Int> {
        self.data.get(usize::try_from(address).ok()?).map(|&word| word.into())
    }

    #[inline]
    fn pc(&self) -> Option<usize> {
        self[PC].try_into().ok()
    }
}

impl Simulator {
    /// Carries out instructions until no steps are `left`, or one of them stops the run.
    #[inline(always)]
    fn execute(&mut self, left: &mut u64, io: &mut Io) -> Result<(), Stop> {
        // The host can keep this copy in a register of its own.
        let mut pc = self[PC];
        while *left > 0 {
            *left -= 1;
            let here = pc.cast_unsigned() as usize;
            let Some(entry) = self.slots.get(here) else {
                return Err(self.step_past_the_code(here));
            };
            if !entry.span.is_none() {
                self.last = here;
            }
            pc += 1;
            self.registers[usize::from(PC)] = pc;
            let (r, value) = match entry.instruction {
                Instruction::Registers(op, r, s, t) => match op {
                    RegisterOp::Halt => return Err(Mark::stop(entry.mark)),
                    RegisterOp::In => (r, self.read(entry.mark, io)?),
                    RegisterOp::Out => {
                        self.write(r, io)?;
                        continue;
                    }
                    RegisterOp::Add => (r, self[s].wrapping_add(self[t])),
                    RegisterOp::Sub => (r, self[s].wrapping_sub(self[t])),
                    RegisterOp::Mul => (r, self[s].wrapping_mul(self[t])),
                    RegisterOp::Div if self[t] == 0 => return Err(Trap::Divide.into()),
                    RegisterOp::Div => (r, self[s].wrapping_div(self[t])),
                },
                Instruction::Memory(op, r, Address::Based(d, s)) => {
                    let address = d.wrapping_add(self[s]);
                    match op {
                        MemoryOp::Ld => (r, *self.cell(address)?),
                        MemoryOp::St => {
                            *self.cell(address)? = self[r];
                            continue;
                        }
                        MemoryOp::Lda => (r, address),
                        MemoryOp::Ldc => (r, d),
                        MemoryOp::Jlt if self[r] < 0 => (PC, address),
                        MemoryOp::Jle if self[r] <= 0 => (PC, address),
                        MemoryOp::Jgt if self[r] > 0 => (PC, address),
                        MemoryOp::Jge if self[r] >= 0 => (PC, address),
                        MemoryOp::Jeq if self[r] == 0 => (PC, address),
                        MemoryOp::Jne if self[r] != 0 => (PC, address),
                        _ => continue,
                    }
                }
                Instruction::Memory(_, _, Address::Label(_)) => {
                    unreachable!("loading refuses labels")
                }
            };
            self[r] = value;
            if r == PC {
                // Otherwise the host would wait for every value, in case that is the next address.
                std::hint::cold_path();
                pc = value;
            }
        }
        Ok(())
    }

    fn read(&self, mark: Option<Mark>, io: &mut Io) -> Result<i32, Stop> {
        Ok(io.read(Mark::reading(mark), Instruction::WORD)?.to().ok_or(Trap::Input)?)
    }

    fn write(&self, register: Register, io: &mut Io) -> Result<(), Stop> {
        self.program.notes.write(io, Instruction::WORD, &self[register].into())
    }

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

    #[cold]
    fn step_past_the_code(&mut self, pc: usize) -> Stop {
        if pc >= self.words {
            return Trap::Instruction.into();
        }
        self[PC] += 1;
        Stop::Halt
    }

    #[inline]
    fn cell(&mut self, address: i32) -> Result<&mut i32, Trap> {
        self.data.get_mut(address as usize).ok_or(Trap::Memory)
    }
}

/// Loading refuses other registers than the eight. The remainder only spares the host its check.
impl std::ops::Index<Register> for Simulator {
    type Output = i32;

    #[inline]
    fn index(&self, register: Register) -> &i32 {
        &self.registers[usize::from(register) % 8]
    }
}

impl std::ops::IndexMut<Register> for Simulator {
    #[inline]
    fn index_mut(&mut self, register: Register) -> &mut i32 {
        &mut self.registers[usize::from(register) % 8]
    }
}

fn highest_register(instruction: Instruction) -> Register {
    match instruction {
        Instruction::Registers(_, r, s, t) => r.max(s).max(t),
        Instruction::Memory(_, r, Address::Based(_, s)) => r.max(s),
        Instruction::Memory(_, r, Address::Label(_)) => r,
    }
}
