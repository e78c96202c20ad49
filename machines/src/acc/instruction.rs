//! ACC's 21 instructions, and the directive `BLOCK`.

use rungs_framework::{Int, Name, Word, keywords};

use crate::Code;

/// One directive of ACC: `OPCODE,operand;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction(pub Opcode, pub Operand);

/// What follows the comma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A constant, an address or a number of cells, as the opcode has it.
    Number(Int),
    /// The address that lies so many cells after a label.
    Label(Name, u32),
}

keywords! {
    /// What a directive does. `A` is the accumulator, `n` the operand, and `[n]` the cell there.
    pub enum Opcode: "an instruction" {
        /// `A := A + [n]`
        Add = "ADD",
        /// `A := A - [n]`
        Sub = "SUB",
        /// `A := A * [n]`
        Mul = "MUL",
        /// `A := A / [n]`
        Div = "DIV",
        /// `A := [n]`
        Load = "LOAD",
        /// `[n] := A`
        Store = "STORE",
        /// `A := A + n`
        AddC = "ADDC",
        /// `A := A - n`
        SubC = "SUBC",
        /// `A := A * n`
        MulC = "MULC",
        /// `A := A / n`
        DivC = "DIVC",
        /// `A := n`
        LoadC = "LOADC",
        /// Jumps to `n` if `A = 0`.
        JumpEq = "JUMPEQ",
        /// Jumps to `n` unless `A = 0`.
        JumpNe = "JUMPNE",
        /// Jumps to `n` if `A < 0`.
        JumpLt = "JUMPLT",
        /// Jumps to `n` if `A > 0`.
        JumpGt = "JUMPGT",
        /// Jumps to `n` if `A <= 0`.
        JumpLe = "JUMPLE",
        /// Jumps to `n` if `A >= 0`.
        JumpGe = "JUMPGE",
        /// Jumps to `n`.
        Jump = "JUMP",
        /// Reads a number into `[n]`.
        Read = "READ",
        /// Writes `A`.
        Write = "WRITE",
        /// Stops.
        Halt = "HALT",
        /// Is no instruction, but stands for `n` cells that hold integers.
        Block = "BLOCK",
    }
}

impl Instruction {
    /// An instruction whose operand is a number.
    pub fn number(opcode: Opcode, number: impl Into<Int>) -> Self {
        Self(opcode, Operand::Number(number.into()))
    }

    /// An instruction whose operand is a label.
    pub fn to(opcode: Opcode, label: impl Into<Name>) -> Self {
        Self(opcode, Operand::Label(label.into(), 0))
    }
}

impl crate::Instruction for Instruction {
    type Simulator = super::Simulator;

    const MACHINE: &'static str = "acc";
    const WORD: Word = Word::Unbounded;
    const FIRST_ADDRESS: usize = 1;

    fn halt() -> Self {
        Self::number(Opcode::Halt, 0)
    }

    fn size(&self) -> usize {
        match self {
            Self(Opcode::Block, Operand::Number(cells)) => cells.to().unwrap_or(0),
            _ => 1,
        }
    }

    fn label(&self) -> Option<Name> {
        if let Operand::Label(label, _) = self.1 { Some(label) } else { None }
    }

    fn patch(&mut self, _: usize, there: usize) {
        if let Operand::Label(_, offset) = self.1 {
            self.1 = Operand::Number((there + offset as usize).into());
        }
    }

    fn write_file(code: &Code<Self>) -> Vec<u8> {
        super::format::file(code).into_bytes()
    }
}
