//! The state of a run.

use rungs_framework::{Diagnostic, Settings, Span, Stop, Trap};

use super::allocations::Allocations;
use super::decode::{Locals, Op, ZERO};
use super::flags::Flags;
use super::layout::{Layout, code_index};
use super::memory::Memory;
use super::value::{Taint, Value};
use super::{Instruction, Register};

/// The registers, with the two that `decode` adds. A power of two spares the host its checks.
const REGISTERS: usize = 32;

/// A loaded program, and all that it has done so far. Each file that follows adds its own methods.
pub struct Processor {
    pub layout: Layout,
    /// The program's instructions, as they were written.
    pub text: Vec<(Instruction, Span)>,
    /// The same decoded, with what the layout puts after them, and whether each has a source.
    pub ops: std::rc::Rc<[(Op, bool)]>,
    pub locals: Vec<Locals>,
    pub settings: Settings,
    pub manner: Manner,

    /// The instruction that is being carried out, or else the next.
    pub pc: usize,
    /// The last instruction that had a source.
    pub last: Option<usize>,
    pub registers: Registers,
    pub flags: Flags,
    pub memory: Memory,

    /// The open calls, as far as they are watched.
    pub calls: Vec<Call>,
    pub unwatched_calls: usize,
    pub most_calls: usize,
    pub tail_calls: u64,
    /// The slot of the region at whose bottom the roots start. If that is the stack's, the two
    /// grow towards each other.
    pub roots: usize,
    /// The slot of the space in which the program allocates, once there is a heap.
    pub space: Option<usize>,
    pub allocations: Allocations,
    pub collections: u64,
    pub has_printed: bool,
    /// The start of what it has written to standard error.
    pub errors: Vec<u8>,

    /// One bit for each kind of breach that has been warned of.
    pub warned: u32,
    pub warnings: Vec<Diagnostic>,
    /// The breach that has stopped the run.
    pub misstep: Option<String>,
    /// What there is to say of the trap that has stopped it.
    pub fault: Option<Diagnostic>,
}

/// What becomes of a breach of the calling convention.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Stop,
    Warn,
    /// A complete file calls nobody else's code, and so may have what conventions it likes.
    Ignore,
}

/// What must hold again when a call returns.
#[derive(Clone, Copy)]
pub struct Call {
    /// Where the function starts that was called.
    pub callee: usize,
    /// The same for the one that runs, which after a tail call is another.
    pub function: usize,
    /// Where the return address lies.
    pub top: u64,
    /// What each of [`Register::CALLEE_SAVED`] held.
    pub saved: [u64; Register::CALLEE_SAVED.len()],
}

pub struct Registers {
    bits: [u64; REGISTERS],
    taints: [Taint; REGISTERS],
}

impl Registers {
    /// Each holds something of its own, so that it shows if a function does not put it back.
    pub fn unset() -> Self {
        let bits = std::array::from_fn(|number| 0x5eed_0001 + 8 * number as u64);
        let mut registers = Self { bits, taints: [Taint::UNSET; REGISTERS] };
        registers.set(ZERO, 0);
        registers
    }

    #[inline(always)]
    pub fn get(&self, register: impl Into<u8>) -> Value {
        let number = usize::from(register.into()) % REGISTERS;
        Value { bits: self.bits[number], taint: self.taints[number] }
    }

    #[inline(always)]
    pub fn set(&mut self, register: impl Into<u8>, value: impl Into<Value>) {
        let (number, value) = (usize::from(register.into()) % REGISTERS, value.into());
        (self.bits[number], self.taints[number]) = (value.bits, value.taint);
    }

    /// The bits stay, since a program that is only warned goes on with them.
    #[inline(always)]
    pub fn spoil(&mut self, register: Register) {
        self.taints[register as usize] = Taint::spoiled(register);
    }
}

impl From<Register> for u8 {
    /// The processor's number for it.
    #[inline(always)]
    fn from(register: Register) -> Self {
        register as Self
    }
}

impl Processor {
    /// The source of the step that is being taken, or was taken last.
    pub fn position(&self) -> Span {
        self.last.map_or(Span::NONE, |last| self.text[last].1)
    }

    /// Ends the run with a trap, and says more of it than its kind.
    #[cold]
    pub fn trap(&mut self, trap: Trap, message: String) -> Stop {
        self.fault = Some(Diagnostic::error(trap.word(), message));
        trap.into()
    }

    /// The instruction at an address to which the program goes.
    #[inline(always)]
    pub fn instruction_at(&mut self, address: u64) -> Result<usize, Stop> {
        match code_index(address) {
            index if index < self.ops.len() => Ok(index),
            _ => Err(self.no_instruction(address)),
        }
    }

    #[cold]
    fn no_instruction(&mut self, address: u64) -> Stop {
        self.trap(Trap::Instruction, format!("there is no instruction at address {address:#x}"))
    }

    /// The name of the code at an index. It is slow, and meant for a message.
    pub fn name_of(&self, index: usize) -> String {
        if let Some((Op::Routine(routine), _)) = self.ops.get(index) {
            return routine.to_string();
        }
        let labels = self.layout.code_labels().filter(|&(_, at)| at == index);
        let label = labels.map(|(label, _)| label.as_str()).min_by_key(|it| (it.len(), *it));
        label.map_or_else(|| format!("instruction {index}"), str::to_owned)
    }
}
