//! AM, the abstract machine for EPL: a data stack, and a procedure stack with static links.

mod format;
mod frames;
mod instruction;
mod simulator;

pub use self::instruction::{Address, Cell, Instruction, Operator};
pub use self::simulator::Simulator;
