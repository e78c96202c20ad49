//! The routines that are built in for a program that starts at `main`.

use rungs_framework::{Int, Io, Reading, Stop, Trap, Writing};

use super::Register::{Rax, Rdi, Rsi, Rsp};
use super::breach::Breach;
use super::collector::region_size;
use super::memory::ROOTS;
use super::processor::{Manner, Processor};
use super::tag::Tag;
use super::value::{Taint, Value};
use super::{Global, Routine};

/// A real routine would use the stack. So many words of it are spoiled.
const FRAME_WORDS: u64 = 16;
/// A tuple may hold itself, and `print_any` then never ends.
const DEEPEST_VALUE: usize = 100;

impl Routine {
    /// The trap that is all that it does.
    pub(super) fn trap(self) -> Option<Trap> {
        Trap::from_word(self.word().strip_prefix("trap_")?)
    }
}

impl Processor {
    /// Does all of a routine but its return.
    pub fn routine(&mut self, routine: Routine, io: &mut Io) -> Result<(), Stop> {
        if let Some(trap) = routine.trap() {
            return Err(trap.into());
        }
        self.check_room(8 * FRAME_WORDS)?;
        self.registers.spoil(Rax);
        match routine {
            Routine::Initialize => {
                let (roots, heap) = (self.take_register(Rdi)?, self.take_register(Rsi)?);
                self.memory.map(ROOTS, region_size(roots)?);
                self.initialize(ROOTS, heap)?;
            }
            Routine::Collect => {
                let (top, bytes) = (self.take_register(Rdi)?, self.take_register(Rsi)?);
                self.verify_newest()?;
                self.collect(top, bytes)?;
                let free = self.take_word(self.layout.global(Global::FreePtr))?;
                self.allocations.start_anew(free.saturating_add(bytes));
            }
            Routine::ReadInt => self.read_as(Reading::Number, io)?,
            Routine::ReadUnsigned => self.read_as(Reading::Unsigned, io)?,
            Routine::ReadByte => self.read_as(Reading::Byte, io)?,
            Routine::Exit => return Err(self.exit()?),
            _ => {
                self.has_printed = true;
                self.print(routine, io)?;
            }
        }
        self.spoil_below_the_stack();
        Ok(())
    }

    /// Does what follows the return of `main`.
    pub fn finish(&mut self, io: &mut Io) -> Result<(), Stop> {
        self.verify_newest()?;
        if self.has_printed {
            return Ok(());
        }
        let result = self.take_register(Rax)?;
        self.print_number(Writing::Line, result, io)
    }

    fn verify_newest(&mut self) -> Result<(), Stop> {
        let verified = self.allocations.verify_newest(&self.memory);
        verified.or_else(|fault| self.breach(Breach::Allocation(fault)))
    }

    fn read_as(&mut self, how: Reading, io: &mut Io) -> Result<(), Stop> {
        let number: i64 = io.read(how, self.settings.word)?.to().ok_or(Trap::Input)?;
        self.registers.set(Rax, number as u64);
        Ok(())
    }

    fn print(&mut self, routine: Routine, io: &mut Io) -> Result<(), Stop> {
        let how = match routine {
            Routine::PrintVoid => return print_text("#<void>", io),
            Routine::PrintVecbegin => return print_text("#(", io),
            Routine::PrintVecend => return print_text(")", io),
            Routine::PrintSpace => return print_text(" ", io),
            Routine::PrintEllipsis => return print_text("#(...)", io),
            Routine::PrintBool => return print_truth(self.take_register(Rdi)?, io),
            Routine::PrintAny => {
                let value = self.take_register(Rdi)?;
                return self.print_any(value, 0, io);
            }
            Routine::PrintLine => Writing::Line,
            Routine::PrintUnsigned => Writing::Unsigned,
            Routine::PrintByte => Writing::Byte,
            _ => Writing::Number,
        };
        let number = self.take_register(Rdi)?;
        self.print_number(how, number, io)
    }

    fn print_number(&self, how: Writing, bits: u64, io: &mut Io) -> Result<(), Stop> {
        io.write(how, self.settings.word, &Int::from(bits as i64))
    }

    fn print_any(&mut self, value: u64, depth: usize, io: &mut Io) -> Result<(), Stop> {
        let (payload, address) = ((value as i64 >> 3) as u64, value & !0b111);
        match value & 0b111 {
            0b001 => self.print_number(Writing::Number, payload, io),
            0b100 => print_truth(payload, io),
            0b011 => print_text("#<procedure>", io),
            0b101 => print_text("#<void>", io),
            0b010 | 0b110 if depth == DEEPEST_VALUE => Err(Trap::Stack.into()),
            0b010 | 0b110 => {
                print_text("#(", io)?;
                for field in 1..=Tag(self.take_word(address)?).length() {
                    let value = self.take_word(address.wrapping_add(8 * field))?;
                    self.print_any(value, depth + 1, io)?;
                }
                print_text(")", io)
            }
            _ => Err(self.trap(Trap::Output, format!("the low bits of {value:#x} tell no type"))),
        }
    }

    /// A program that is only warned goes on with the bits that were there.
    fn spoil_below_the_stack(&mut self) {
        let (top, is_strict) = (self.registers.get(Rsp).bits, self.manner == Manner::Stop);
        for address in (1..=FRAME_WORDS).map(|word| top.wrapping_sub(8 * word)) {
            if let Some(Value { bits, taint }) = self.memory.load(address) {
                let bits = if is_strict { address } else { bits };
                let taint = if taint == Taint::NONE { Taint::BELOW_STACK } else { taint };
                self.memory.store(address, Value { bits, taint });
            }
        }
    }
}

fn print_truth(truth: u64, io: &mut Io) -> Result<(), Stop> {
    print_text(if truth == 0 { "#f" } else { "#t" }, io)
}

fn print_text(text: &str, io: &mut Io) -> Result<(), Stop> {
    text.bytes().try_for_each(|byte| io.write_byte(byte))
}
