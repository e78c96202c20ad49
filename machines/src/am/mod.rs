//! AM, the abstract machine for EPL: a data stack, and a procedure stack with static links.
//!
//! Besides the usual three files, `frames.rs` divides that stack into frames for a debugger.

mod format;
mod frames;
mod instruction;
mod simulator;

pub use self::instruction::{Address, Cell, Instruction, Operator};
pub use self::simulator::Simulator;
