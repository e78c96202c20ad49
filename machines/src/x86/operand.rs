//! What an instruction works on.

use rungs_framework::Name;

use super::Register;

/// A source or a destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operand {
    /// `$42`
    Immediate(i64),
    /// `%rax`, or the part of it that the instruction's size says.
    Register(Register),
    /// `-8(%rbp)`, `free_ptr(%rip)` or `8(%rax,%rcx,8)`
    Memory(Address),
    /// `$label`: the address of a label, as a number.
    Label(Name),
    /// `x`, in a draft.
    Variable(Variable),
}

/// A word of which each call of a function has its own. Only a draft has variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable {
    /// Its name, which belongs to its function.
    pub name: Name,
    /// Whether it holds a pointer to the heap. It is then a root, starts as 0, and is written `^x`.
    /// Any other variable starts unset.
    pub is_pointer: bool,
}

/// The sum of a label, a displacement, a base and a scaled index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    /// The label before the brackets.
    pub label: Option<Name>,
    /// The number before the brackets.
    pub displacement: i64,
    /// What stands first in the brackets.
    pub base: Base,
    /// A register, and the 1, 2, 4 or 8 by which it is multiplied.
    pub index: Option<(Register, u8)>,
}

/// What an [`Address`] is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Base {
    /// From 0.
    None,
    /// From `%rip`. The assembler makes up for that, so the address is simply the label's.
    Rip,
    /// From what a register holds.
    Register(Register),
    /// From what a variable holds, in a draft. There can then be no index.
    Variable(Variable),
}

impl Operand {
    /// `displacement(%base)`
    pub fn at(displacement: i64, base: impl Into<Base>) -> Self {
        Self::Memory(Address { label: None, displacement, base: base.into(), index: None })
    }

    /// `label(%rip)`
    pub fn global(label: impl Into<Name>) -> Self {
        let label = Some(label.into());
        Self::Memory(Address { label, displacement: 0, base: Base::Rip, index: None })
    }

    /// Whether it is in memory.
    pub fn is_memory(self) -> bool {
        matches!(self, Self::Memory(_))
    }

    /// Whether it is written with a `$`.
    pub fn is_immediate(self) -> bool {
        matches!(self, Self::Immediate(_) | Self::Label(_))
    }

    /// The label that it names, if any.
    pub fn label(self) -> Option<Name> {
        match self {
            Self::Memory(address) => address.label,
            Self::Label(label) => Some(label),
            _ => None,
        }
    }

    /// The variable that it is, or is counted from.
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(it) | Self::Memory(Address { base: Base::Variable(it), .. }) => Some(it),
            _ => None,
        }
    }
}

impl From<i64> for Operand {
    fn from(number: i64) -> Self {
        Self::Immediate(number)
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl From<Variable> for Operand {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<Register> for Base {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl From<Variable> for Base {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}
