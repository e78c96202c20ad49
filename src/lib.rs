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
//! | a compiler of your own, with its own IRs all the way down | [`Ladder`] |
//! | liveness and register allocation for an IR of your own | [`flow`] |
//! | the standard chains | [`standard`] |
//! | every subcommand on your own chain | [`Compiler::main`] |
//! | tests of your pass | [`testing`], [`Compiler::assert_passes`] and [`Compiler::fuzzer`] |
//! | a front end or a machine of your own | [`passes::front`], [`machines`] and [`targets`] |
//! | any rung of a program, to print or to run | [`Route::compile`] and [`execute`] |
//!
//! Depend on this crate alone. What these pages show keeps working in every later release. What
//! they hide, and what is only in the crates `rungs-*`, may change.

mod cli;
mod compiler;
pub mod fuzz;
mod graphs;
pub mod standard;
pub mod testing;

pub use rungs_framework::{AnyChain, AnyPass, Chain, Context, Cx, Input, Parse, Pass, Rung, pass};
pub use rungs_framework::{Assumption, Heap, Operands};
pub use rungs_framework::{
    Builder, Gather, Id, Ir, Language, Listing, Meaning, Node, Scope, Structure, Tree, Untyped,
    deep, language,
};
use rungs_framework::{Climb, Dump, Failure, Given, Header, nearest};
pub use rungs_framework::{Diagnostic, Position, Severity, Source, Span};
pub use rungs_framework::{Engine, Exhausted, Io, Machine, Run, Settings, StackUse, State, Stop};
pub use rungs_framework::{
    Int, Name, Names, Op, Reading, Terminal, Text, Token, Writing, keywords,
};
pub use rungs_framework::{OwnTrap, Trap, Word, ensure_room, execute, flow, inspect, meaning};
#[doc(inline)]
pub use rungs_machines as machines;
#[doc(inline)]
pub use rungs_passes::{self as passes, ir};
#[doc(inline)]
pub use rungs_targets as targets;
pub use rungs_tools::Variant;
use rungs_tools::{cases, explore, file, stepper};

pub use self::compiler::{Compiler, FrontEnd, Ladder, Route, Target};

/// What a check finds. [`Compiler::check`] and [`Route::check`] make one.
pub mod check {
    pub use rungs_framework::check::{Behaviour, Fault, Finding, Report, Stage, Verdict};
    pub(crate) use rungs_framework::check::{Checker, Replay, accuse};
}

/// What a crate with a language, a pass or a target of its own needs.
pub mod prelude {
    pub use crate::{Chain, Compiler, Context, Cx, Diagnostic, FrontEnd, Ir, Parse, Pass, Source};
    pub use crate::{Int, Name, Op, Reading, Target, Text, Writing, keywords, language, pass};
    pub use crate::{Ladder, Word};
}

/// What the fuzzing of the readers needs.
#[doc(hidden)]
pub mod __private {
    pub use rungs_framework::{Climb, Dump, Failure};
    pub use rungs_tools::cases::{Case, Trial};
}

/// The README's listings are compiled and run with the tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
