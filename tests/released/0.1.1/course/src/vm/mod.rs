//! A stack machine with a heap: its instructions, and how they are written.

mod simulator;

use std::fmt;

use rungs::machines::{self, Cursor, Format};
use rungs::targets::Runtime;
use rungs::{Diagnostic, Name, Op, Word, keywords};

#[derive(Clone, Debug)]
pub enum Instruction {
    Push(i64),
    /// Pushes the address of a label.
    Address(Name),
    Operate(Op),
    /// An opcode with a slot, a field or a count, if it needs one.
    Plain(Opcode, usize),
}

keywords! {
    pub enum Opcode: "an instruction" {
        Load = "load", Store = "store", Read = "read", Write = "write",
        Tuple = "tuple", Get = "get", Put = "put",
        Jump = "jump", JumpIf = "jumpif", Halt = "halt",
        Call = "call", TailCall = "tailcall", Frame = "frame", Return = "return",
    }
}

impl Opcode {
    fn has_number(self) -> bool {
        !matches!(
            self,
            Self::Read | Self::Write | Self::Jump | Self::JumpIf | Self::Halt | Self::Return
        )
    }
}

impl machines::Instruction for Instruction {
    type Simulator = simulator::Simulator;

    const MACHINE: &str = "vm";
    const WORD: Word = Word::Wrapping { bits: 64 };

    fn halt() -> Self {
        Self::Plain(Opcode::Halt, 0)
    }

    fn label(&self) -> Option<Name> {
        if let Self::Address(label) = self { Some(*label) } else { None }
    }

    fn patch(&mut self, _here: usize, there: usize) {
        *self = Self::Push(there as i64);
    }
}

/// It has no runtime routines.
impl Runtime for Instruction {}

impl Format for Instruction {
    const COMMENT: char = ';';

    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut start = cursor.clone();
        Ok(match cursor.take(char::is_alphabetic) {
            "push" if cursor.accept('&') => Self::Address(cursor.label()?),
            "push" => Self::Push(cursor.number("a word")?),
            "op" => {
                Self::Operate(cursor.word("an operator", |c| !c.is_whitespace(), Op::from_word)?)
            }
            word => {
                match Opcode::from_word(word).ok_or_else(|| start.expected("an instruction"))? {
                    opcode if opcode.has_number() => Self::Plain(opcode, cursor.number("a count")?),
                    opcode => Self::Plain(opcode, 0),
                }
            }
        })
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Push(word) => write!(f, "push {word}"),
            Self::Address(label) => write!(f, "push &{label}"),
            Self::Operate(op) => write!(f, "op {op}"),
            Self::Plain(opcode, number) if opcode.has_number() => write!(f, "{opcode} {number}"),
            Self::Plain(opcode, _) => write!(f, "{opcode}"),
        }
    }
}
