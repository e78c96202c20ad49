//! The five system calls that a compiled program needs.

use rungs_framework::{Diagnostic, Exhausted, Io, OwnTrap, Stop, Trap};

use super::Register::{R10, R11, Rax, Rcx, Rdi, Rdx, Rsi};
use super::Size;
use super::memory::{LARGEST_REGION, PAGE, STACK, slot};
use super::processor::Processor;

const READ: u64 = 0;
const WRITE: u64 = 1;
const MMAP: u64 = 9;
const MUNMAP: u64 = 11;
const EXIT: u64 = 60;
const EXIT_GROUP: u64 = 231;

const BAD_FILE: i64 = -9;
const NO_MEMORY: i64 = -12;
const INVALID: i64 = -22;

const MAP_FIXED: u64 = 0x10;
const MAP_ANONYMOUS: u64 = 0x20;

/// One call moves no more bytes than this, as Linux too may move fewer than it is asked to.
const LONGEST_TRANSFER: u64 = 1 << 24;
/// How much of standard error is kept.
const LONGEST_ERROR: usize = 1 << 12;
/// The exit statuses that go with `error[KIND]`.
const TRAPPED: u8 = 3;
const OUT_OF_BUDGET: u8 = 5;

impl Processor {
    pub fn system_call(&mut self, io: &mut Io) -> Result<(), Stop> {
        let result = match self.take_register(Rax)? {
            READ => self.read(io)?,
            WRITE => self.write(io)?,
            MMAP => self.mmap()?,
            MUNMAP => self.munmap()?,
            EXIT | EXIT_GROUP => return Err(self.exit()?),
            number => {
                let known = "read (0), write (1), mmap (9), munmap (11) and exit (60)";
                let message =
                    format!("there is no system call {number} here, only Linux's {known}");
                return Err(self.trap(Trap::Instruction, message));
            }
        };
        self.registers.set(Rax, result as u64);
        self.registers.spoil(Rcx);
        self.registers.spoil(R11);
        Ok(())
    }

    /// The file, the buffer and the count.
    fn transfer(&mut self) -> Result<(u32, u64, u64), Stop> {
        let (file, buffer) = (self.take_register(Rdi)? as u32, self.take_register(Rsi)?);
        Ok((file, buffer, self.take_register(Rdx)?.min(LONGEST_TRANSFER)))
    }

    /// Like a terminal, it gives one line at most.
    fn read(&mut self, io: &mut Io) -> Result<i64, Stop> {
        let (0, buffer, count) = self.transfer()? else { return Ok(BAD_FILE) };
        let mut moved = 0;
        while moved < count
            && let Some(byte) = io.read_byte()?
        {
            self.store(buffer.wrapping_add(moved), Size::Byte, u64::from(byte).into())?;
            moved += 1;
            if byte == b'\n' {
                break;
            }
        }
        Ok(moved as i64)
    }

    fn write(&mut self, io: &mut Io) -> Result<i64, Stop> {
        let (file @ (1 | 2), buffer, count) = self.transfer()? else { return Ok(BAD_FILE) };
        for offset in 0..count {
            let byte = self.load(buffer.wrapping_add(offset), Size::Byte)?;
            let byte = self.rely_on(byte)? as u8;
            if file == 1 {
                self.has_printed = true;
                io.write_byte(byte)?;
            } else if self.errors.len() < LONGEST_ERROR {
                self.errors.push(byte);
            }
        }
        Ok(count as i64)
    }

    fn mmap(&mut self) -> Result<i64, Stop> {
        let (bytes, flags) = (self.take_register(Rsi)?, self.take_register(R10)?);
        if flags & (MAP_ANONYMOUS | MAP_FIXED) != MAP_ANONYMOUS {
            let message =
                "`mmap` gives only anonymous memory here, at an address of its own choice";
            return Err(self.trap(Trap::Instruction, message.to_owned()));
        }
        Ok(match self.memory.free_slot() {
            _ if bytes == 0 => INVALID,
            Some(slot) if bytes <= LARGEST_REGION => {
                self.memory.next_generation();
                self.memory.map(slot, bytes.next_multiple_of(PAGE)) as i64
            }
            _ => NO_MEMORY,
        })
    }

    /// It takes back a whole region or its end. Other pages stay, which no right program can tell.
    fn munmap(&mut self) -> Result<i64, Stop> {
        let (address, bytes) = (self.take_register(Rdi)?, self.take_register(Rsi)?);
        if !address.is_multiple_of(PAGE) || bytes == 0 {
            return Ok(INVALID);
        }
        if let Some(region) = self.memory.region_near(address).filter(|it| it.contains(address))
            && slot(address) > STACK
            && bytes > region.end() - address - PAGE
        {
            self.memory.shrink(slot(address), address - region.start);
        }
        Ok(0)
    }

    /// How the run ends, given the status in `%rdi`.
    pub fn exit(&mut self) -> Result<Stop, Stop> {
        let status = self.take_register(Rdi)? as u8;
        let text = String::from_utf8_lossy(&self.errors).into_owned();
        let kind = text.strip_prefix("error[").and_then(|rest| Some(rest.split_once(']')?.0));
        let stop = match (status, kind) {
            (0, _) => return Ok(Stop::Halt),
            (TRAPPED, Some(kind)) if let Some(trap) = Trap::from_word(kind) => trap.into(),
            (TRAPPED | OUT_OF_BUDGET, Some("budget")) => Exhausted::Memory.into(),
            _ => {
                let message = format!("the program exits with status {status}");
                self.fault = Some(Diagnostic::error("exit", message));
                return Ok(
                    OwnTrap::new("exit", "the program exits with a status of failure").into()
                );
            }
        };
        self.errors.clear();
        Ok(stop)
    }
}
