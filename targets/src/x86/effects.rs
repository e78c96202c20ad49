//! What each instruction reads and writes.

use std::fmt;

use rungs_machines::x86::Register::{self, R8, R9, R10, R11, Rax, Rcx, Rdi, Rdx, Rsi};
use rungs_machines::x86::{Address, Base, BinaryOp, Instruction, Operand, PlainOp, Size};
use rungs_machines::x86::{UnaryOp, Variable};

/// Whatever holds a value, but for memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    /// A register.
    Register(Register),
    /// A variable.
    Variable(Variable),
}

/// The locations that an instruction reads, and those that it then writes or spoils.
#[derive(Default)]
pub struct Effects {
    pub reads: Vec<Location>,
    pub writes: Vec<Location>,
}

/// Where a call takes its arguments, and where a system call does.
pub const ARGUMENTS: [Register; 8] = [Rdi, Rsi, Rdx, Rcx, R8, R9, R10, Rax];

impl Effects {
    /// A call also reads its arguments, but it does not say how many it has.
    pub fn of(instruction: Instruction) -> Self {
        use BinaryOp::{Cmp, Lea, Mov, Test, Xchg};
        use Instruction::*;
        use UnaryOp::{Div, Idiv, Imul, Mul};

        let effects = Self::default();
        match instruction {
            Binary(Mov | Lea, size, from, to)
            | MultiplyBy(size, _, from, to)
            | ZeroExtend(_, size, from, to)
            | SignExtend(_, size, from, to)
                if size >= Size::Long =>
            {
                effects.read(from).write(to)
            }
            Binary(Cmp | Test, _, one, other) => effects.read(one).read(other),
            Binary(Xchg, _, one, other) => effects.update(one).update(other),
            Unary(Imul | Mul, _, factor) => effects.read(factor).update(Rax).write(Rdx),
            Unary(Idiv | Div, _, divisor) => effects.read(divisor).update(Rax).update(Rdx),
            Plain(PlainOp::Cqto | PlainOp::Cltd) => effects.read(Rax).write(Rdx),
            Plain(PlainOp::Cltq) => effects.update(Rax),
            Plain(PlainOp::Syscall) => effects.write(Rax).write(Rcx).write(R11),
            Pop(to) => effects.write(to),
            Conclusion => effects.read(Rax),
            Push(_) | Jump(_) | TailJump(_) => instruction.operands().fold(effects, Self::read),
            Call(_) => {
                let effects = instruction.operands().fold(effects, Self::read);
                Register::CALLER_SAVED.into_iter().fold(effects, Self::write)
            }
            // The rest compute into their last operand, or set only a part of it.
            _ => {
                let effects = instruction.operands().fold(effects, Self::read);
                instruction.operands().last().into_iter().fold(effects, Self::write)
            }
        }
    }

    /// All its locations.
    pub fn all(self) -> impl Iterator<Item = Location> {
        self.reads.into_iter().chain(self.writes)
    }

    fn read(mut self, operand: impl Into<Operand>) -> Self {
        match operand.into() {
            Operand::Memory(Address { base, index, .. }) => {
                self.reads.extend(index.map(|(register, _)| Location::Register(register)));
                match base {
                    Base::Register(register) => self.reads.push(Location::Register(register)),
                    Base::Variable(variable) => self.reads.push(Location::Variable(variable)),
                    _ => {}
                }
            }
            other => self.reads.extend(Location::of(other)),
        }
        self
    }

    /// To write to memory is to read the address.
    fn write(mut self, operand: impl Into<Operand>) -> Self {
        let operand = operand.into();
        self.writes.extend(Location::of(operand));
        if operand.is_memory() { self.read(operand) } else { self }
    }

    fn update(self, operand: impl Into<Operand> + Copy) -> Self {
        self.read(operand).write(operand)
    }
}

impl Location {
    /// The operand itself, if it is one.
    pub fn of(operand: Operand) -> Option<Self> {
        match operand {
            Operand::Register(register) => Some(Self::Register(register)),
            Operand::Variable(variable) => Some(Self::Variable(variable)),
            _ => None,
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Register(register) => Operand::from(register).fmt(f),
            Self::Variable(variable) => variable.fmt(f),
        }
    }
}
