//! TM's 17 instructions.

use rungs_framework::{Name, Word, keywords};

use crate::Notes;

/// The size of each of the original's two memories.
pub const MEMORY: usize = 1024;

/// The number of a register, from 0 to 7.
pub type Register = u8;

/// The program counter. As an operand it holds the address of the next instruction.
pub const PC: Register = 7;

/// One instruction of TM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// `OP r,s,t`
    Registers(RegisterOp, Register, Register, Register),
    /// `OP r,d(s)`
    Memory(MemoryOp, Register, Address),
}

/// The second operand of a [`MemoryOp`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    /// `d(s)`: a displacement from the value of a register.
    Based(i32, Register),
    /// A label, which will become a displacement from the program counter.
    Label(Name),
}

keywords! {
    /// The operations on three registers, `r,s,t`.
    pub enum RegisterOp: "an opcode" {
        /// Stops.
        Halt = "HALT",
        /// Reads a number into r.
        In = "IN",
        /// Writes r.
        Out = "OUT",
        /// r := s + t
        Add = "ADD",
        /// r := s - t
        Sub = "SUB",
        /// r := s * t
        Mul = "MUL",
        /// r := s / t
        Div = "DIV",
    }
}

keywords! {
    /// The operations on a register r and an address a, which is `d(s)`.
    pub enum MemoryOp: "an opcode" {
        /// r := the data word at a
        Ld = "LD",
        /// The data word at a := r
        St = "ST",
        /// r := a
        Lda = "LDA",
        /// r := d
        Ldc = "LDC",
        /// Jumps to a if r < 0.
        Jlt = "JLT",
        /// Jumps to a if r <= 0.
        Jle = "JLE",
        /// Jumps to a if r > 0.
        Jgt = "JGT",
        /// Jumps to a if r >= 0.
        Jge = "JGE",
        /// Jumps to a if r = 0.
        Jeq = "JEQ",
        /// Jumps to a if r is not 0.
        Jne = "JNE",
    }
}

impl crate::Instruction for Instruction {
    type Simulator = super::Simulator;

    const MACHINE: &'static str = "tm";
    const WORD: Word = Word::Wrapping { bits: 32 };
    const FIRST_ADDRESS: usize = 0;

    fn halt() -> Self {
        Self::Registers(RegisterOp::Halt, 0, 0, 0)
    }

    fn label(&self) -> Option<Name> {
        if let Self::Memory(_, _, Address::Label(label)) = self { Some(*label) } else { None }
    }

    fn patch(&mut self, here: usize, there: usize) {
        match self {
            Self::Memory(MemoryOp::Ldc, _, address) => *address = Address::Based(there as i32, 0),
            Self::Memory(_, _, address) => {
                *address = Address::Based(there as i32 - (here as i32 + 1), PC)
            }
            Self::Registers(..) => {}
        }
    }

    fn make_room(notes: &mut Notes, end: usize) {
        notes.memory = notes.memory.max((end > MEMORY).then_some(end));
    }
}
