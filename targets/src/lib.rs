//! The back ends. No target knows a front end.
//!
//! Each machine has a folder with the same files: `frames.rs` says how it wants its frames,
//! `select.rs` chooses its instructions, and `runtime.rs` holds the routines that the code may
//! call. Where a `coder` writes the calls and returns for `select`, it uses only those and the
//! public API, so a copy of the selector can take it along.
//!
//! [`Link`] and [`Backpatch`] are written once, for any machine with a [`Runtime`].
//!
//! ```text
//! select → Object → link → Assembly → backpatch → Code
//! ```

pub mod acc;
pub mod am;
pub mod pm;
pub mod tm;
pub mod um;
#[cfg(feature = "x86")]
pub mod x86;

mod backpatch;
mod emitter;
mod link;
mod object;
mod peephole;
mod runtime;
mod shape;
mod walk;

pub use rungs_framework::inspect::{FrameMap, Leads};

pub use self::backpatch::Backpatch;
pub use self::emitter::Emitter;
pub use self::link::Link;
pub use self::object::Object;
pub use self::peephole::{Peephole, Rule};
pub use self::runtime::{GeneratedRoutine, Generator, Routine, Runtime, StandIn};
pub use self::shape::{Shape, Shapes};
pub use self::walk::{BasicBlock, Selects, SelectsQuads};

#[doc(hidden)]
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
