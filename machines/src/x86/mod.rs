//! x86-64, as far as compilers emit it, with Linux or the course's runtime beneath it.
//!
//! The simulator also runs a *draft*: a [`Program`] that the assembler would refuse, since some
//! passes are still to come. A draft may have any operands in any place, and [`Variable`]s. Its
//! functions may start with [`Instruction::Prelude`] in place of the real instructions.
//!
//! In a chain, a program need not call `initialize`. The heap and the root stack are then ready when
//! `main` starts, and `%r15` points at the latter.

// What a program is.
mod builtin;
mod encodable;
mod instruction;
mod operand;
mod program;
mod register;

// Its text.
mod parse;
mod parse_operand;
mod print;
mod reader;
mod rung;

// How it is loaded.
mod decode;
mod layout;
mod simulator;

// How it runs.
mod access;
mod breach;
mod calls;
mod execute;
mod flags;
mod memory;
mod processor;
mod value;
mod view;

// What it runs on.
mod allocations;
mod collector;
mod linux;
mod runtime;
mod tag;

pub use self::builtin::{Global, Routine};
pub use self::instruction::{BinaryOp, Callee, Condition, Instruction, PlainOp, UnaryOp};
pub use self::operand::{Address, Base, Operand, Variable};
pub use self::program::{Line, Program, Section, WORD};
pub use self::register::{Register, Size};
