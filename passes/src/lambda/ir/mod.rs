//! L_lambda's IRs. Each is a delta of the one before, but for the first and the last.

mod allocation;
mod c_language;
mod closures;
mod heap;
mod kinds;
mod meanings;
mod names;
mod operands;
mod syntax;
mod terminals;

pub use self::c_language::c;
pub use self::closures::{boxed, closed, limited};
pub use self::heap::allocated;
pub use self::kinds::kinded;
pub use self::names::{revealed, shrunk, unique};
pub use self::operands::{atomic, uncovered};
pub use self::syntax::racket;
pub use self::terminals::{Arithmetic, Comparison, Kind};
pub use self::terminals::{MAX_FIELDS, MAX_PARAMETERS, REGISTER_ARGUMENTS, object_bytes};
