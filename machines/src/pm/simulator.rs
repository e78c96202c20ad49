//! What PM's instructions do.
//!
//! Instructions are fetched from the same memory that holds the data. As on the original, the
//! stack pointer is checked before each instruction rather than at each push and pop.

use rungs_framework::inspect::CallStack;
use rungs_framework::{Diagnostic, Int, Io, Machine, Settings, Span};
use rungs_framework::{Run, State, Stop, Trap, Writing, step_by_step};

use super::instruction::OPCODES;
use super::{Image, Instruction, LEVELS, MEMORY, Primitive, UNDEFINED};
use crate::{Code, Instruction as _, Mark};

/// What the display holds at the start. `SETD` takes it, so that it can be saved and restored.
const UNSET: i16 = -i16::MAX;
/// The stack's limit, which the original calls `mlp`.
const LIMIT: i32 = MEMORY as i32;
const ASCII: u8 = 0x7f;

/// The machine.
pub struct Simulator {
    memory: Box<[i16; MEMORY]>,
    display: [i16; LEVELS],
    pc: i32,
    /// The first free word of the stack.
    msp: i32,
    /// The first word of the stack.
    base: i32,
    /// Where the stack beyond the main frame starts, once a routine has shown that.
    past_main: Option<i32>,
    /// How many more instructions `ILIMIT` lets run.
    allowance: Option<i16>,
    line: InputLine,
    whole_bytes: bool,
    /// The source and the mark of each word of the code.
    origins: Vec<(Span, Option<Mark>)>,
    /// The address of the last instruction that had a source position.
    last: usize,
    /// The address that has caused the trap `memory`, unless it was an empty stack.
    missed: Option<i32>,
    settings: Settings,
}

/// How far into a line the input has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InputLine {
    Start,
    Inside,
    AfterNumber,
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(program: &Code<Instruction>, settings: &Settings) -> Result<Self, Diagnostic> {
        let mut memory = Image::new(program)?.words;
        let base = memory.len() as i32;
        // Word 0 holds `HALT` until a program overwrites it.
        memory.resize(memory.len().max(1), 0);
        memory.resize(MEMORY, UNDEFINED);
        let mut origins = vec![(Span::NONE, None); program.end()];
        for (address, entry) in &program.entries {
            origins[*address..][..entry.instruction.size()].fill((entry.span, entry.mark));
        }
        Ok(Self {
            memory: memory.try_into().expect("it has just been given that size"),
            display: [UNSET; LEVELS],
            pc: 0,
            msp: base,
            base,
            past_main: None,
            allowance: None,
            line: InputLine::Start,
            whole_bytes: program.notes.output_bytes,
            origins,
            last: usize::MAX,
            missed: None,
            settings: *settings,
        })
    }

    fn begin(&mut self, _io: &mut Io) -> Result<(), Stop> {
        self.settings.afford(size_of_val(&self.memory[..]))
    }

    #[inline(always)]
    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let address = self.pc as usize;
        let opcode = self.fetch()?;
        require(self.msp >= self.base, Trap::Memory)?;
        require(self.msp < LIMIT, Trap::Stack)?;
        if self.origins.get(address).is_some_and(|(span, _)| !span.is_none()) {
            self.last = address;
        }
        if let Some(left) = &mut self.allowance {
            require(*left > 0, Trap::Instruction)?;
            *left -= 1;
        }
        let (_, shape) = OPCODES.get(opcode as usize).ok_or(Trap::Instruction)?;
        self.execute(shape, address, io)
    }

    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        step_by_step(self, io, max_steps)
    }

    fn state(&self) -> State {
        /// A deep stack shows only its top.
        const SHOWN: usize = 16;
        fn row(words: &[i16], blank: i16) -> String {
            let show = |&word: &i16| if word == blank { "?".to_owned() } else { word.to_string() };
            if words.is_empty() {
                "-".to_owned()
            } else {
                words.iter().map(show).collect::<Vec<_>>().join(" ")
            }
        }
        let levels = self.display.iter().rposition(|&entry| entry != UNSET).map_or(0, |at| at + 1);
        let stack = &self.memory[self.base as usize..self.msp.clamp(self.base, LIMIT) as usize];
        let (below, top) = stack.split_at(stack.len().saturating_sub(SHOWN));
        let more = if below.is_empty() { "" } else { "... " };
        State::default()
            .with("pc", self.pc)
            .with("msp", self.msp)
            .with("display", row(&self.display[..levels], UNSET))
            .with("stack", format!("{more}{}", row(top, UNDEFINED)))
    }

    fn position(&self) -> Span {
        self.origins.get(self.last).map_or(Span::NONE, |(span, _)| *span)
    }

    fn fault(&self) -> Option<Diagnostic> {
        let message = match self.missed.filter(|_| self.msp >= self.base) {
            Some(address) => {
                let (first, last) = (self.base, LIMIT - 1);
                format!("address {address} is outside the stack, which goes from {first} to {last}")
            }
            None => format!(
                "more has been popped than the stack holds; it starts at address {}",
                self.base
            ),
        };
        Some(Diagnostic::error("memory", message))
    }

    fn stack_room(&self) -> Option<usize> {
        Some((LIMIT - self.past_main.unwrap_or(self.base)) as usize)
    }

    fn frames(&self) -> CallStack {
        super::frames::of(self, self.base.into()..self.msp.into())
    }

    /// The registers are the entries of the display.
    fn register(&self, level: usize) -> Option<Int> {
        self.display.get(level).filter(|&&entry| entry != UNSET).map(|&entry| entry.into())
    }

    /// Only the stack holds data.
    fn word_at(&self, address: i64) -> Option<Int> {
        let address =
            i32::try_from(address).ok().filter(|it| (self.base..self.msp).contains(it))?;
        self.memory.get(address as usize).filter(|&&word| word != UNDEFINED).map(|&it| it.into())
    }

    fn pc(&self) -> Option<usize> {
        self.pc.try_into().ok()
    }
}

impl Simulator {
    /// Carries out an instruction of this shape, whose operands come next in memory.
    #[inline(always)]
    fn execute(&mut self, shape: &Primitive, address: usize, io: &mut Io) -> Result<(), Stop> {
        match shape {
            Primitive::Halt => return Err(Mark::stop(self.mark(address))),
            Primitive::Addr(..) => {
                let (level, offset) = (self.fetch_level()?, self.fetch()?);
                self.push(self.display[level].wrapping_add(offset));
            }
            Primitive::Load => {
                let address = self.pop()?;
                let value = *self.cell(address.into())?;
                self.push(defined(value)?);
            }
            Primitive::Store => {
                let (address, value) = self.pop_two()?;
                // The original lets the last word below the stack be written too.
                self.reach(address.into(), i32::from(address) >= self.base - 1)?;
                *self.cell(address.into())? = value;
            }
            Primitive::Push(_) => self.fetch().map(|value| self.push(value))?,
            Primitive::PushMt => self.push(self.msp as i16),
            Primitive::SetD(_) => self.set_display()?,
            Primitive::Pop => self.msp -= 1,
            Primitive::PopN => self.pop().map(|count| self.msp -= i32::from(count))?,
            Primitive::Dup => {
                let top = *self.cell(self.msp - 1)?;
                self.push(top);
            }
            Primitive::DupN => self.duplicate()?,
            Primitive::Br => self.pc = self.pop()?.into(),
            Primitive::Bf => {
                if let (0, address) = self.pop_two()? {
                    self.pc = address.into();
                }
            }
            Primitive::Neg => self.pop().and_then(defined).map(|value| self.push(-value))?,
            Primitive::Add => self.compute(|x, y| Ok(x + y))?,
            Primitive::Sub => self.compute(|x, y| Ok(x - y))?,
            Primitive::Mul => self.compute(|x, y| Ok(x * y))?,
            Primitive::Div => self.compute(|x, y| x.checked_div(y).ok_or(Trap::Divide))?,
            Primitive::Eq => self.compute(|x, y| Ok((x == y).into()))?,
            Primitive::Lt => self.compute(|x, y| Ok((x < y).into()))?,
            Primitive::Or => self.compute(|x, y| {
                require(matches!((x, y), (0 | 1, 0 | 1)), Trap::Instruction).map(|()| x | y)
            })?,
            Primitive::Swap => {
                let (below, top) = self.pop_two()?;
                self.push(top);
                self.push(below);
            }
            Primitive::ReadC => self.read_character(io).map(|code| self.push(code.into()))?,
            Primitive::PrintC if self.whole_bytes => {
                io.write(Writing::Byte, Instruction::WORD, &self.pop()?.into())?
            }
            Primitive::PrintC => io.write_byte(self.pop()? as u8 & ASCII)?,
            Primitive::ReadI => {
                let number = io.read(Mark::reading(self.mark(address)), Instruction::WORD)?;
                self.line = InputLine::AfterNumber;
                self.push(number.to().ok_or(Trap::Overflow)?);
            }
            Primitive::PrintI => {
                io.write(Writing::Number, Instruction::WORD, &self.pop()?.into())?
            }
            Primitive::TrOn | Primitive::TrOff => {}
            Primitive::ILimit(_) => self.allowance = Some(self.fetch()?).filter(|&left| left > 0),
        }
        Ok(())
    }

    #[inline]
    fn set_display(&mut self) -> Result<(), Trap> {
        let (level, address) = (self.fetch_level()?, self.pop()?);
        self.reach(
            address.into(),
            address == UNSET || (self.base..=LIMIT).contains(&address.into()),
        )?;
        self.display[level] = address;
        if level > 0 && address != UNSET {
            self.past_main.get_or_insert(address.into());
        }
        Ok(())
    }

    fn mark(&self, address: usize) -> Option<Mark> {
        self.origins.get(address)?.1
    }

    fn duplicate(&mut self) -> Result<(), Trap> {
        let (value, count) = self.pop_two()?;
        let end = self.msp + i32::from(count);
        require(end >= self.base, Trap::Memory)?;
        require(end <= LIMIT, Trap::Stack)?;
        self.memory[self.msp.min(end) as usize..end as usize].fill(value);
        self.msp = end;
        Ok(())
    }

    /// The original reads whole lines: it drops each CR, and ends even the last line with LF.
    fn read_character(&mut self, io: &mut Io) -> Result<u8, Stop> {
        // What `READI` swallows after its number is skipped only here, where it matters.
        if self.line == InputLine::AfterNumber {
            while matches!(io.peek()?, Some(b' ' | b'\t' | b'\r')) {
                io.read_byte()?;
            }
            if matches!(io.peek()?, Some(b'\n') | None) {
                io.read_byte()?;
                self.line = InputLine::Start;
            }
        }
        let byte = loop {
            match io.read_byte()? {
                Some(b'\r') => {}
                Some(byte) => break byte,
                None if self.line == InputLine::Start => return Err(Trap::Input.into()),
                None => break b'\n',
            }
        };
        self.line = if byte == b'\n' { InputLine::Start } else { InputLine::Inside };
        Ok(byte & ASCII)
    }

    #[inline]
    fn compute(&mut self, exact: impl Fn(i32, i32) -> Result<i32, Trap>) -> Result<(), Trap> {
        let (left, right) = self.pop_two()?;
        let fitted = i16::try_from(exact(left.into(), right.into())?).ok();
        self.push(fitted.filter(|&word| word != UNDEFINED).ok_or(Trap::Overflow)?);
        Ok(())
    }

    #[inline]
    fn fetch(&mut self) -> Result<i16, Trap> {
        let word = *self.cell(self.pc).map_err(|_| Trap::Instruction)?;
        self.pc += 1;
        Ok(word)
    }

    #[inline]
    fn fetch_level(&mut self) -> Result<usize, Trap> {
        let level = self.fetch()? as usize;
        require(level < LEVELS, Trap::Instruction).map(|()| level)
    }

    /// No instruction grows the stack by more than the one word that `step` has made sure of.
    #[inline]
    fn push(&mut self, value: i16) {
        self.memory[self.msp as usize] = value;
        self.msp += 1;
    }

    #[inline]
    fn pop(&mut self) -> Result<i16, Trap> {
        self.msp -= 1;
        self.cell(self.msp).copied()
    }

    /// The word below the top, and the top.
    #[inline]
    fn pop_two(&mut self) -> Result<(i16, i16), Trap> {
        let top = self.pop()?;
        Ok((self.pop()?, top))
    }

    #[inline]
    fn cell(&mut self, address: i32) -> Result<&mut i16, Trap> {
        self.memory.get_mut(address as usize).ok_or_else(|| {
            self.missed = Some(address);
            Trap::Memory
        })
    }

    #[inline]
    fn reach(&mut self, address: i32, is_allowed: bool) -> Result<(), Trap> {
        require(is_allowed, Trap::Memory).inspect_err(|_| self.missed = Some(address))
    }
}

#[inline]
fn defined(word: i16) -> Result<i16, Trap> {
    require(word != UNDEFINED, Trap::Undefined).map(|()| word)
}

#[inline]
fn require(holds: bool, otherwise: Trap) -> Result<(), Trap> {
    if holds { Ok(()) } else { Err(otherwise) }
}
