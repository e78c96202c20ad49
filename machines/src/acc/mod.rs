//! ACC: one accumulator, and one store for instructions and unbounded integers.

mod format;
mod instruction;
mod simulator;

pub use self::instruction::{Instruction, Opcode, Operand};
pub use self::simulator::Simulator;
