//! Languages, passes, chains, machines and the checker.
//!
//! This crate knows no particular language or machine, and does no I/O of its own. It is a part
//! of the crate `rungs`, which is the one to depend on.
//!
//! | to | use |
//! |---|---|
//! | declare an IR | [`language!`], with the forms of [`Meaning`] |
//! | translate one into another | [`macro@pass`], which implements [`Pass`] |
//! | put passes in order | [`Chain`] |
//! | print, read, verify or start a program | [`Ir`] |
//! | run it | [`Machine`] |
//! | analyse blocks, or allocate registers | [`flow`] |
//! | find the pass that is wrong | [`check`] |

mod any_pass;
mod assumption;
mod chain;
pub mod check;
mod climb;
mod cx;
mod diagnostic;
mod dump;
pub mod flow;
mod gather;
pub mod inspect;
mod ir;
mod language;
mod look_ahead;
pub mod meaning;
mod notation;
mod panics;
mod pass;
#[doc(hidden)]
pub mod roll;
mod room;
mod running;
mod scope;
mod source;
mod span;
mod stack;
mod terminal;

pub use self::any_pass::{AnyPass, Form, Given};
pub use self::assumption::{Assumption, Heap, Operands};
pub use self::chain::{AnyChain, Chain};
pub use self::climb::{Climb, Failure, Rung};
pub use self::cx::Cx;
pub use self::diagnostic::{Diagnostic, Severity, nearest};
pub use self::dump::{Dump, Header};
pub use self::gather::Gather;
pub use self::ir::{Ir, Listing};
pub use self::language::{Builder, Id, Language, Node, Structure, Tree, Untyped};
pub use self::meaning::Meaning;
pub use self::pass::{Context, Input, Parse, Pass};
pub use self::room::ensure_room;
pub use self::running::{
    Engine, Exhausted, Io, MAX_CALLS, Machine, OwnTrap, Run, Settings, StackUse, State, Stop, Trap,
    Word, execute, step_by_step,
};
pub use self::scope::Scope;
pub use self::source::Source;
pub use self::span::{Position, Span};
pub use self::stack::deep;

pub use self::terminal::{Int, Name, Names, Op, Reading, Terminal, Text, Token, Writing};

/// Turns an `impl` block into a [`Pass`], and writes the cases that do not change.
///
#[doc = include_str!("../doc/pass.md")]
pub use rungs_macros::pass;

/// What the code that the macros write refers to.
#[doc(hidden)]
pub mod __private {
    pub use rungs_macros::{expand_delta, expand_language, expand_pass};

    pub use crate::language::grammar::*;
    pub use crate::language::parts::{AnyId, Field, Fold, Part, Parts};
    pub use crate::language::store::{AnyStore, Store, Stores};
    pub use crate::meaning::Action;
    pub use crate::{Builder, Context, Cx, Diagnostic, Id, Language, Meaning, Node, Pass, Tree};
    pub use crate::{Gather, Int, Machine, Settings, Terminal, Text, Token, deep};
}
