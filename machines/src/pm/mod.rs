//! PM, the pseudo machine of CSC488: one memory of 16-bit words, a stack and a display.
//!
//! Its files are macro assembly. So besides the usual three files, `macros.rs` says what each
//! macro stands for, and `image.rs` how a program lies in memory. `frames.rs` divides the stack
//! into frames for a debugger.

mod format;
mod frames;
mod image;
mod instruction;
mod machine;
mod macros;
mod simulator;

#[doc(hidden)]
pub use self::image::Image;
pub use self::instruction::{Instruction, Operand, Primitive};
pub use self::macros::Macro;
pub use self::simulator::Simulator;

/// The words of memory, which the code, the texts and the stack share.
pub const MEMORY: usize = 16384;
/// The entries of the display, one for each lexical level.
pub const LEVELS: usize = 16;
/// The one word that is no integer.
pub const UNDEFINED: i16 = i16::MIN;
