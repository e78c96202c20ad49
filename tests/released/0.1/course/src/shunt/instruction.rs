//! Shunt's one instruction, which moves a word.

use rungs::machines::Instruction;
use rungs::{Int, Name, Op, Word, keywords};

#[derive(Clone, Debug)]
pub struct Move {
    pub from: Operand,
    pub to: Operand,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Number(Int),
    Label(Name),
    Unit(Op),
    Port(Port),
    Cell(Port, i32),
}

keywords! {
    pub enum Port: "a port" {
        Left = "left", Right = "right", Test = "test",
        Frame = "frame", Pointer = "pointer", Value = "value",
        Stack = "stack", Top = "top", Grow = "grow",
        Goto = "goto", Unless = "unless", Halt = "halt", Io = "io",
    }
}

impl Instruction for Move {
    type Simulator = crate::shunt::simulator::Simulator;

    const MACHINE: &str = "shunt";
    const WORD: Word = Word::Wrapping { bits: 32 };

    fn halt() -> Self {
        Self::new(1, Port::Halt)
    }

    fn label(&self) -> Option<Name> {
        if let Operand::Label(label) = self.from { Some(label) } else { None }
    }

    fn patch(&mut self, _here: usize, there: usize) {
        self.from = Operand::Number(there.into());
    }
}

impl Move {
    pub fn new(from: impl Into<Operand>, to: impl Into<Operand>) -> Self {
        Self { from: from.into(), to: to.into() }
    }
}

impl From<Port> for Operand {
    fn from(port: Port) -> Self {
        Self::Port(port)
    }
}

impl From<i32> for Operand {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}
