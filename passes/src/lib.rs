//! The front ends, the shared IRs, and the passes between them.
//!
//! Every front end parses into [`ir::source`], and no later pass asks which language it compiles.
//! Each pass has one idea and one file, which is named after it.

pub mod analysis;
pub mod front;
pub mod generator;
pub mod ir;
#[cfg(feature = "lambda")]
pub mod lambda;
pub mod optimise;
pub mod quads;

mod assumptions;
mod storage;

mod booleans;
mod bounds_checks;
mod compare_by_subtraction;
mod flatten;
mod frame_layout;
mod lower_clear;
mod lower_in_out;
mod lower_repeat;
mod lower_while;
mod resolve;
mod short_circuit;
mod static_links;
mod subscripts;
mod text_to_numbers;
mod typecheck;

pub use self::assumptions::{Homes, SetBeforeUse, WellTyped};
pub use self::booleans::Booleans;
pub use self::bounds_checks::BoundsChecks;
pub use self::compare_by_subtraction::CompareBySubtraction;
pub use self::flatten::Flatten;
pub use self::frame_layout::FrameLayout;
pub use self::lower_clear::LowerClear;
pub use self::lower_in_out::LowerInOut;
pub use self::lower_repeat::LowerRepeat;
pub use self::lower_while::LowerWhile;
pub use self::resolve::Resolve;
pub use self::short_circuit::ShortCircuit;
pub use self::static_links::StaticLinks;
pub use self::storage::{CallGraph, Convention, FramePart, Frames, MAX_WORDS};
pub use self::subscripts::Subscripts;
pub use self::text_to_numbers::TextToNumbers;
pub use self::typecheck::Typecheck;

#[doc(hidden)]
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
