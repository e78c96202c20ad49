//! AM's instructions: the lecture's, and five more that code for EPL never needs.

use rungs_framework::{Int, Name, Word, keywords};

/// One instruction of AM.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// `LIT(z)` pushes a number.
    Lit(Int),
    /// `LOAD(dif,off)` pushes a variable.
    Load(Cell),
    /// `STORE(dif,off)` pops into a variable.
    Store(Cell),
    /// `ADD` and the like pop the right operand, then the left, and push the result.
    Operate(Operator),
    /// `NOT` turns 0 into 1, and anything else into 0.
    Not,
    /// `JMP(a)` goes to an address. Any address outside the program stops the machine.
    Jump(Address),
    /// `JFALSE(a)` pops, and goes to an address on 0.
    JumpFalse(Address),
    /// `CALL(ca,dif,loc)` pushes a frame, and goes to a procedure.
    Call {
        /// Where the procedure starts.
        to: Address,
        /// How many static links lead to the frame that it is declared in.
        links: usize,
        /// How many variables it has.
        variables: usize,
    },
    /// `RET` pops a frame, and goes to its return address.
    Return,

    /// `READ` pushes a number from the input.
    Read,
    /// `WRITE` pops a number to the output.
    Write,
    /// `LOADI(dif,off)` pops an index, and pushes the variable that far above the offset.
    LoadIndexed(Cell),
    /// `STOREI(dif,off)` pops a value and then an index, and stores the value there.
    StoreIndexed(Cell),
    /// `BOUNDS(low,high)` traps `bounds` unless the top of the data stack lies within them.
    Bounds(i64, i64),
}

/// A variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// How many static links lead to its frame.
    pub links: usize,
    /// Its offset there. The first variable has offset 1.
    pub offset: i32,
}

/// Where a jump or a call goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    /// An address.
    At(i64),
    /// A label.
    Label(Name),
}

keywords! {
    /// The operations on two numbers. A comparison gives 1 or 0.
    pub enum Operator: "an operator" {
        /// The sum.
        Add = "ADD",
        /// The difference.
        Sub = "SUB",
        /// The product. It is also read as `MUL`.
        Mult = "MULT",
        /// The quotient, truncated toward zero.
        Div = "DIV",
        /// The remainder, which has the sign of the left operand.
        Mod = "MOD",
        /// Equal.
        Eq = "EQ",
        /// Not equal.
        Ne = "NE",
        /// Less.
        Lt = "LT",
        /// Less or equal.
        Le = "LE",
        /// Greater.
        Gt = "GT",
        /// Greater or equal.
        Ge = "GE",
        /// Neither is 0.
        And = "AND",
        /// Either is not 0.
        Or = "OR",
    }
}

impl crate::Instruction for Instruction {
    type Simulator = super::Simulator;

    const MACHINE: &'static str = "am";
    const WORD: Word = Word::Unbounded;
    const FIRST_ADDRESS: usize = 1;

    fn halt() -> Self {
        Self::Jump(Address::At(0))
    }

    fn label(&self) -> Option<Name> {
        let (Self::Jump(to) | Self::JumpFalse(to) | Self::Call { to, .. }) = self else {
            return None;
        };
        if let Address::Label(label) = to { Some(*label) } else { None }
    }

    fn patch(&mut self, _here: usize, there: usize) {
        if let Self::Jump(to) | Self::JumpFalse(to) | Self::Call { to, .. } = self {
            *to = Address::At(there as i64);
        }
    }
}
