//! What it takes to run a program, on any rung.

mod io;
mod machine;
mod stop;
mod word;

pub use self::io::Io;
pub use self::machine::{MAX_CALLS, Machine, Run, Settings, StackUse, State, execute};
pub use self::stop::{Exhausted, Stop, Trap};
pub use self::word::Word;
