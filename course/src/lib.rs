//! Turns the standard passes into assignments, by reading their source. It does no I/O.
//!
//! ```text
//! the library's source ──lift──→ files for a student's crate ──stub──→ the arms to fill in
//! ```
//!
//! So a stub is always that of the pass as it is. Nothing here is a promise to users.

mod definitions;
mod imports;
mod library;
mod lift;
mod likeness;
mod module;
mod programs;
mod stub;
mod text;

pub use self::definitions::definitions;
pub use self::library::Library;
pub use self::lift::{File, Role, lift};
pub use self::likeness::{likeness, mentions};
pub use self::programs::{Program, programs};
pub use self::stub::{arms, stub};
pub use self::text::{with_call, with_module};
