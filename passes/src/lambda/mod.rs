//! L_lambda, the typed Racket of Siek's *Essentials of Compilation*, down to a C-like language.
//!
//! Each pass has the course's name, and stands in the file of that name.
//!
//! | pass | gives | what is new |
//! |---|---|---|
//! | [`Parse`] | [`racket`] | |
//! | [`TypeCheck`] | [`kinded`] | the types hold, and only their [`Kind`]s are left |
//! | [`Shrink`] | [`shrunk`] | `main`; no `and` or `or` |
//! | [`Uniquify`] | [`unique`] | no name is bound twice |
//! | [`RevealFunctions`] | [`revealed`] | `fun-ref` |
//! | [`ConvertAssignments`] | [`boxed`] | closures share no variables |
//! | [`ConvertClosures`] | [`closed`] | `closure`; no `lambda` |
//! | [`LimitFunctions`] | [`limited`] | at most six arguments |
//! | [`ExposeAllocation`] | [`allocated`] | `allocate` and `collect`; no `vector` or `closure` |
//! | [`UncoverGet`] | [`uncovered`] | `get!` |
//! | [`RemoveComplexOperands`] | [`atomic`] | operands are atoms |
//! | [`ExplicateControl`] | [`c`] | blocks, jumps and tail calls |

pub mod optimise;

mod convert_assignments;
mod convert_closures;
mod explicate_control;
mod expose_allocation;
mod forms;
mod generator;
mod ir;
mod limit_functions;
mod parse;
mod remove_complex_operands;
mod reveal_functions;
mod shrink;
mod type_check;
mod uncover_get;
mod uniquify;
mod well_kinded;

pub use self::convert_assignments::ConvertAssignments;
pub use self::convert_closures::ConvertClosures;
pub use self::explicate_control::ExplicateControl;
pub use self::expose_allocation::ExposeAllocation;
pub use self::generator::generate;
pub use self::ir::{Arithmetic, Comparison, Kind};
use self::ir::{MAX_FIELDS, MAX_PARAMETERS, REGISTER_ARGUMENTS, object_bytes};
pub use self::ir::{allocated, atomic, c, limited, uncovered};
pub use self::ir::{boxed, closed, kinded, racket, revealed, shrunk, unique};
pub use self::limit_functions::LimitFunctions;
pub use self::parse::Parse;
pub use self::remove_complex_operands::RemoveComplexOperands;
pub use self::reveal_functions::RevealFunctions;
pub use self::shrink::Shrink;
pub use self::type_check::TypeCheck;
pub use self::uncover_get::UncoverGet;
pub use self::uniquify::Uniquify;
pub use self::well_kinded::WellKinded;
