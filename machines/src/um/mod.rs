//! UM, the Universal Machine: eight registers, 14 operators, and arrays of words. Array 0 is the
//! running program.
//!
//! To learn the machine, read `operators.rs` and `interpreter.rs`. `decoded.rs` and `native/` are
//! two quicker ways to do the same, and `simulator.rs` chooses between them.

mod decoded;
mod format;
mod instruction;
mod interpreter;
mod machine;
mod memory;
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64", unix)), path = "native/absent.rs")]
mod native;
mod operators;
mod simulator;
mod sources;

pub use self::instruction::{Instruction, MAX_VALUE, Operator, Register, Value};
pub use self::memory::Memory;
pub use self::simulator::Simulator;
