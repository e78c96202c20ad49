//! PM's 29 instructions, and what else may stand on a line of its assembly.

use std::mem::discriminant;

use rungs_framework::{Name, Text};

use super::Macro;

/// One line of PM's assembly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// One of the machine's own.
    Primitive(Primitive),
    /// A name for a few of those.
    Macro(Macro),
    /// `%PUTSTR "text"` prints a text. Only the loader can expand it, since that places the texts.
    PutText(Text),
}

/// An instruction that the machine carries out. The top of the stack is shown on the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// Ends the run.
    Halt,
    /// `ADDR level offset`: `→ display[level] + offset`
    Addr(i16, i16),
    /// `address → value`
    Load,
    /// `address value →`
    Store,
    /// `PUSH value`: `→ value`
    Push(Operand),
    /// `→ address`, of the word that this pushes.
    PushMt,
    /// `SETD level`: `address →`, into the display.
    SetD(i16),
    /// `value →`
    Pop,
    /// `value₁ … valueₙ n →`
    PopN,
    /// `value → value value`
    Dup,
    /// `value n → value₁ … valueₙ`
    DupN,
    /// `address →`, and goes there.
    Br,
    /// `test address →`, and goes there if the test is 0.
    Bf,
    /// `x → -x`
    Neg,
    /// `x y → x + y`
    Add,
    /// `x y → x - y`
    Sub,
    /// `x y → x * y`
    Mul,
    /// `x y → x / y`, truncated toward zero.
    Div,
    /// `x y → x = y`
    Eq,
    /// `x y → x < y`
    Lt,
    /// `x y → x or y`, where both are 0 or 1.
    Or,
    /// `x y → y x`
    Swap,
    /// `→ character`, from the input.
    ReadC,
    /// `character →`, to the output.
    PrintC,
    /// `→ number`, from the input.
    ReadI,
    /// `number →`, to the output.
    PrintI,
    /// Starts the original's trace. Here it does nothing.
    TrOn,
    /// Stops the original's trace. Here it does nothing.
    TrOff,
    /// `ILIMIT n` lets only `n` more instructions run, or any number if `n` is not positive.
    ILimit(i16),
}

/// A word that is pushed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A number, a character or a truth value.
    Number(i16),
    /// A label.
    Label(Name),
    /// What a label has turned into. In a file it gets a label again.
    Address(i16),
}

/// Each instruction's mnemonic and shape, in the order of their opcodes.
pub(super) static OPCODES: [(&str, Primitive); 29] = [
    ("HALT", Primitive::Halt),
    ("ADDR", Primitive::Addr(0, 0)),
    ("LOAD", Primitive::Load),
    ("STORE", Primitive::Store),
    ("PUSH", Primitive::push(0)),
    ("PUSHMT", Primitive::PushMt),
    ("SETD", Primitive::SetD(0)),
    ("POP", Primitive::Pop),
    ("POPN", Primitive::PopN),
    ("DUP", Primitive::Dup),
    ("DUPN", Primitive::DupN),
    ("BR", Primitive::Br),
    ("BF", Primitive::Bf),
    ("NEG", Primitive::Neg),
    ("ADD", Primitive::Add),
    ("SUB", Primitive::Sub),
    ("MUL", Primitive::Mul),
    ("DIV", Primitive::Div),
    ("EQ", Primitive::Eq),
    ("LT", Primitive::Lt),
    ("OR", Primitive::Or),
    ("SWAP", Primitive::Swap),
    ("READC", Primitive::ReadC),
    ("PRINTC", Primitive::PrintC),
    ("READI", Primitive::ReadI),
    ("PRINTI", Primitive::PrintI),
    ("TRON", Primitive::TrOn),
    ("TROFF", Primitive::TrOff),
    ("ILIMIT", Primitive::ILimit(0)),
];

impl Primitive {
    /// `PUSH` of a number.
    pub const fn push(number: i16) -> Self {
        Self::Push(Operand::Number(number))
    }

    /// Its number, which is its first word in memory.
    pub fn opcode(self) -> usize {
        let is_alike = |(_, shape): &(&str, Self)| discriminant(shape) == discriminant(&self);
        OPCODES.iter().position(is_alike).expect("the table has every instruction")
    }

    /// The words that follow the opcode.
    pub fn operands(self) -> Vec<Operand> {
        match self {
            Self::Addr(level, offset) => vec![Operand::Number(level), Operand::Number(offset)],
            Self::Push(operand) => vec![operand],
            Self::SetD(number) | Self::ILimit(number) => vec![Operand::Number(number)],
            _ => Vec::new(),
        }
    }

    /// How many words it takes up.
    pub fn size(self) -> usize {
        match self {
            Self::Addr(..) => 3,
            Self::Push(_) | Self::SetD(_) | Self::ILimit(_) => 2,
            _ => 1,
        }
    }
}

impl Operand {
    /// The truth value that a name stands for. `PUSH` never takes such a name for a label.
    pub fn constant(name: Name) -> Option<Self> {
        match name.as_str().to_ascii_uppercase().as_str() {
            "FALSE" | "MACHINE_FALSE" => Some(Self::Number(0)),
            "TRUE" | "MACHINE_TRUE" => Some(Self::Number(1)),
            _ => None,
        }
    }
}

impl Instruction {
    /// The operand that may be a label. No instruction has two.
    pub fn operand_mut(&mut self) -> Option<&mut Operand> {
        match self {
            Self::Primitive(Primitive::Push(operand))
            | Self::Macro(
                Macro::Jump(operand) | Macro::BranchFalse(operand) | Macro::SetUpCall(operand),
            ) => Some(operand),
            _ => None,
        }
    }

    /// The same, to read.
    pub fn operand(&self) -> Option<Operand> {
        self.clone().operand_mut().copied()
    }
}

impl From<Primitive> for Instruction {
    fn from(primitive: Primitive) -> Self {
        Self::Primitive(primitive)
    }
}

impl From<Macro> for Instruction {
    fn from(call: Macro) -> Self {
        Self::Macro(call)
    }
}
