//! The operators, the sizes, and the little that is kept of a type.

use rungs_framework::{Op, keywords};

/// The most fields of a tuple or a closure: its header has so many bits to mark pointers with.
pub const MAX_FIELDS: usize = 50;
/// The most parameters of a function in the source: a closure's header has five bits for its arity.
pub const MAX_PARAMETERS: usize = 31;
/// How many arguments go in registers. After `limit-functions` no function has more.
pub const REGISTER_ARGUMENTS: usize = 6;

/// The bytes of a tuple or a closure with so many fields, and its header.
pub fn object_bytes(fields: usize) -> u32 {
    8 * (1 + fields as u32)
}

keywords! {
    /// What the collector must know of a value.
    pub enum Kind: "`Word` or `Pointer`" {
        /// An integer, a truth value, void, or the address of code. The collector leaves it alone.
        Word = "Word",
        /// A tuple or a closure. The collector may move it.
        Pointer = "Pointer",
    }
}

keywords! {
    /// An operator that gives an integer. It wraps at 64 bits.
    pub enum Arithmetic: "`+`, `-` or `*`" {
        /// The sum.
        Add = "+",
        /// The difference.
        Sub = "-",
        /// The product.
        Mul = "*",
    }
}

keywords! {
    /// An operator that gives a truth value: 1 or 0.
    pub enum Comparison: "a comparison" {
        /// The same word, or the same pointer.
        Eq = "eq?",
        /// Less.
        Lt = "<",
        /// Less or equal.
        Le = "<=",
        /// Greater.
        Gt = ">",
        /// Greater or equal.
        Ge = ">=",
    }
}

impl From<Arithmetic> for Op {
    fn from(op: Arithmetic) -> Self {
        match op {
            Arithmetic::Add => Self::Add,
            Arithmetic::Sub => Self::Sub,
            Arithmetic::Mul => Self::Mul,
        }
    }
}

impl From<Comparison> for Op {
    fn from(op: Comparison) -> Self {
        match op {
            Comparison::Eq => Self::Eq,
            Comparison::Lt => Self::Lt,
            Comparison::Le => Self::Le,
            Comparison::Gt => Self::Gt,
            Comparison::Ge => Self::Ge,
        }
    }
}
