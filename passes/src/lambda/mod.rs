//! L_lambda, the typed Racket of Siek's *Essentials of Compilation*, down to a C-like language.
//!
//! Each pass has the course's name, and stands in the file of that name with the IR that it gives.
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

mod c_language;
mod convert_assignments;
mod convert_closures;
mod explicate_control;
mod expose_allocation;
mod generator;
mod limit_functions;
mod meanings;
mod parse;
mod remove_complex_operands;
mod reveal_functions;
mod shrink;
mod syntax;
mod terminals;
mod type_check;
mod uncover_get;
mod uniquify;

pub use self::c_language::c;
pub use self::convert_assignments::{ConvertAssignments, boxed};
pub use self::convert_closures::{ConvertClosures, closed};
pub use self::explicate_control::ExplicateControl;
pub use self::expose_allocation::{ExposeAllocation, allocated};
pub use self::generator::generate;
pub use self::limit_functions::{LimitFunctions, limited};
pub use self::parse::Parse;
pub use self::remove_complex_operands::{RemoveComplexOperands, atomic};
pub use self::reveal_functions::{RevealFunctions, revealed};
pub use self::shrink::{Shrink, shrunk};
pub use self::syntax::racket;
pub use self::terminals::{Arithmetic, Comparison, Kind};
pub use self::type_check::{TypeCheck, kinded};
pub use self::uncover_get::{UncoverGet, uncovered};
pub use self::uniquify::{Uniquify, unique};
