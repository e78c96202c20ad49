//! What it takes to run a program, on any rung.

pub(crate) mod effort;
mod io;
mod machine;
mod settings;
mod stop;
mod word;

pub use self::io::Io;
pub use self::machine::{MAX_CALLS, Machine, Run, StackUse, State, execute, step_by_step};
pub use self::settings::{Engine, Settings};
pub use self::stop::{Exhausted, OwnTrap, Stop, Trap};
pub use self::word::Word;
