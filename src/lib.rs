//! A nanopass compiler framework for compiler courses.
//!
//! A compiler is a ladder of small typed passes. You can stand on any rung: print the program
//! there, read it back, run it. When a pass is wrong, rungs names it.
//!
//! ```
//! use rungs::ir::numeric::{self, Expr};
//! use rungs::prelude::*;
//!
//! #[derive(Clone)]
//! struct Commute;
//!
//! /// Swaps the operands of every operator, which is wrong for most.
//! #[pass("commute", numeric => numeric)]
//! impl Commute {
//!     fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
//!         match &cx[expr] {
//!             Expr::Binary { left, op, right } => {
//!                 cx.binary(self.expr(cx, right), *op, self.expr(cx, left))
//!             }
//!         }
//!     }
//! }
//!
//! let compiler = Compiler::standard().edit(|chain| chain.insert_after("booleans", Commute))?;
//! let report = compiler.check(&Source::new("a.tny", "read x; write x - 1"), "tm", "5")?;
//! assert_eq!(report.blamed_pass(), Some("commute"));
//! # Ok::<(), Diagnostic>(())
//! ```
//!
//! | for | see |
//! |---|---|
//! | a language of your own | [`language!`], and [`Meaning`] for what it can mean |
//! | a pass of your own | [`macro@pass`], and the shared IRs in [`ir`] |
//! | the standard chains | [`standard`] |
//! | every subcommand on your own chain | [`Compiler::main`] |
//! | tests of your pass | [`testing`], [`Compiler::assert_passes`] and [`Compiler::fuzzer`] |
//! | a front end or a machine of your own | [`passes::front`], [`machines`] and [`targets`] |

pub mod cases;
mod cli;
mod compiler;
pub mod fuzz;
mod parallel;
mod route;
mod shrink;
pub mod standard;
pub mod testing;

pub use rungs_framework::*;
pub use rungs_machines as machines;
pub use rungs_passes as passes;
pub use rungs_passes::ir;
pub use rungs_targets as targets;

pub use self::compiler::{Compiler, FrontEnd, Target, Variant};
pub use self::route::Route;
pub use self::shrink::Counterexample;

/// What a crate with a language, a pass or a target of its own needs.
pub mod prelude {
    pub use crate::{Chain, Compiler, Context, Cx, Diagnostic, FrontEnd, Ir, Parse, Pass, Source};
    pub use crate::{Int, Name, Op, Reading, Target, Text, Writing, keywords, language, pass};
}

/// The README's listings are compiled and run with the tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
