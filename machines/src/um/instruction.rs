//! UM's 14 operators, and the words that stand for them.
//!
//! ```text
//! bits   31-28      27-9     8-6  5-3  2-0          31-28  27-25  24-0
//!        operator   unused   A    B    C            13     A      value
//! ```

use rungs_framework::{Name, Trap, keywords};

use crate::{Entry, Mark};

/// The largest value that one instruction can load, and so the furthest that a label can be.
pub const MAX_VALUE: u32 = (1 << 25) - 1;

/// The number of a register, from 0 to 7.
pub type Register = u8;

/// One word of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// An operator and its registers A, B and C. Those that it does not use are 0.
    Standard(Operator, [Register; 3]),
    /// Operator 13, which loads a value into a register.
    Orthography(Register, Value),
    /// Any word at all, such as data.
    Word(u32),
}

/// What orthography loads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number up to [`MAX_VALUE`].
    Number(u32),
    /// A label, which will become its address.
    Label(Name),
}

keywords! {
    /// The operators from 0 to 12, on the registers A, B and C.
    pub enum Operator: "an operator" {
        /// A := B, unless C is 0
        Cmov = "cmov",
        /// A := word C of array B
        Index = "index",
        /// Word B of array A := C
        Amend = "amend",
        /// A := B + C
        Add = "add",
        /// A := B * C
        Mul = "mul",
        /// A := B / C, unsigned
        Div = "div",
        /// A := not (B and C), bit by bit
        Nand = "nand",
        /// Stops.
        Halt = "halt",
        /// B := the id of a new array of C zeros
        Alloc = "alloc",
        /// Frees array C.
        Abandon = "abandon",
        /// Writes the byte C.
        Output = "output",
        /// C := the next byte, or all ones at the end of the input
        Input = "input",
        /// Makes a copy of array B the program, and goes to its word C.
        Load = "load",
    }
}

impl Operator {
    /// How many registers it uses. They are the last of A, B and C.
    pub fn operands(self) -> usize {
        match self {
            Self::Halt => 0,
            Self::Abandon | Self::Output | Self::Input => 1,
            Self::Alloc | Self::Load => 2,
            _ => 3,
        }
    }
}

const ORTHOGRAPHY: u32 = 13;

/// A halt that stands for a trap has this in its upper three bytes. Other machines just stop.
const TRAP_TAG: u32 = 0x7072_7500;
/// Its lowest byte is a place in this list. Files hold those numbers, so the order is fixed.
const TRAPS: [Trap; 9] = {
    use Trap::*;
    [Divide, Overflow, Bounds, Stack, Undefined, Input, Memory, Instruction, Output]
};

impl Instruction {
    /// What the machine takes a word for. It ignores the unused bits.
    #[inline(always)]
    pub fn decode(word: u32) -> Self {
        use Operator::*;
        let register = |lowest_bit: u32| (word >> lowest_bit & 7) as Register;
        let operator = match word >> 28 {
            0 => Cmov,
            1 => Index,
            2 => Amend,
            3 => Add,
            4 => Mul,
            5 => Div,
            6 => Nand,
            7 => Halt,
            8 => Alloc,
            9 => Abandon,
            10 => Output,
            11 => Input,
            12 => Load,
            ORTHOGRAPHY => return Self::Orthography(register(25), Value::Number(word & MAX_VALUE)),
            _ => return Self::Word(word),
        };
        Self::Standard(operator, [register(6), register(3), register(0)])
    }

    /// Its word, unless it still names a label or an operand is too large.
    pub fn encode(self) -> Option<u32> {
        let register = |r: Register, lowest_bit: u32| (r < 8).then(|| u32::from(r) << lowest_bit);
        match self {
            Self::Standard(operator, [a, b, c]) => {
                Some((operator as u32) << 28 | register(a, 6)? | register(b, 3)? | register(c, 0)?)
            }
            Self::Orthography(a, Value::Number(value @ ..=MAX_VALUE)) => {
                Some(ORTHOGRAPHY << 28 | register(a, 25)? | value)
            }
            Self::Orthography(..) => None,
            Self::Word(word) => Some(word),
        }
    }
}

/// The mark that a word carries, if it is a halt that stands for a trap.
pub(super) fn mark(word: u32) -> Option<Mark> {
    TRAPS.get(word.wrapping_sub(TRAP_TAG) as usize).copied().map(Mark::Trap)
}

/// The word for an instruction and its mark.
pub(super) fn marked_word(entry: &Entry<Instruction>) -> Option<u32> {
    match (entry.instruction, entry.mark) {
        (Instruction::Standard(Operator::Halt, _), Some(Mark::Trap(trap))) => {
            TRAPS.iter().position(|&each| each == trap).map(|kind| TRAP_TAG + kind as u32)
        }
        (instruction, _) => instruction.encode(),
    }
}
