//! TM, the Tiny Machine: eight registers, and separate memories for code and for data.

mod console;
mod format;
mod instruction;
mod loader;
mod simulator;

#[doc(hidden)]
pub use self::console::Console;
pub use self::instruction::{Address, Instruction, MEMORY, MemoryOp, PC, Register, RegisterOp};
#[doc(hidden)]
pub use self::loader::Complaint;
pub use self::simulator::Simulator;
