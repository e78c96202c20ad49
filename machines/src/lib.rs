//! The course machines. This crate knows no compiler.
//!
//! Each machine has a folder with the same three files: `instruction.rs` says what the
//! instructions are, `format.rs` how they are written, and `simulator.rs` what they do. The rest
//! is written once for any [`Instruction`]: [`Assembly`] with labels, [`Code`] with addresses,
//! and their readers and printers.

pub mod acc;
pub mod am;
pub mod pm;
pub mod tm;
pub mod um;
#[cfg(feature = "x86")]
pub mod x86;

mod assembly;
mod code;
mod cursor;
mod instruction;
mod loaded;
mod notes;
mod reader;

pub use self::assembly::{Assembly, Line};
pub use self::code::Code;
pub use self::cursor::Cursor;
pub use self::instruction::{Entry, Format, Instruction};
pub use self::loaded::Loaded;
pub use self::notes::{Mark, Notes};

#[doc(hidden)]
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
