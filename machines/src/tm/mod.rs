//! TM, the Tiny Machine: eight registers, and separate memories for code and for data.

mod format;
mod instruction;
mod simulator;

pub use self::instruction::{Address, Instruction, MEMORY, MemoryOp, PC, Register, RegisterOp};
pub use self::simulator::Simulator;
