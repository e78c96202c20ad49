//! The small core in which every production says what it means.
//!
//! A meaning combines the [`Value`]s, [`Place`]s and [`Action`]s of its children with the methods
//! of [`Meaning`]. The whole program's action is then assembled into code for one stack machine.
//! Assembling is the verifier of every language, and that machine is its interpreter.
//!
//! None of these types can be cloned, so a meaning uses each child at most once, and the code is
//! never larger than the program.

mod actions;
mod assembler;
mod closures;
mod code;
mod datum;
mod frames;
mod interpreter;
mod misstep;
mod objects;
mod operation;
mod primitives;
mod scopes;
mod symbol_table;
mod values;

use std::cell::Cell;

use self::assembler::Assembler;
use self::code::{Code, Instruction, Target};
pub use self::frames::{Cells, Framed, Layout, Reach, Role};
pub(crate) use self::interpreter::Interpreter;
pub use self::operation::Primitive;
pub use self::scopes::Signature;
pub use self::symbol_table::Bounds;
use crate::{Diagnostic, Settings, Span, deep};

/// The `m` of a meaning: its methods are the forms of the core.
pub struct Meaning {
    span: Cell<Span>,
}

/// Computes one word: a number, an object or a function.
#[must_use]
pub struct Value(Term<()>);

/// Finds a word that can be loaded and stored.
#[must_use]
pub struct Place(Term<Target>);

/// Does something, and leaves no value.
#[must_use]
pub struct Action(Term<()>);

/// Declares a name in a scope, and gives what is left to do once the name is known.
#[must_use]
pub struct Definition(Term<Action>);

impl Meaning {
    pub(crate) fn new() -> Self {
        Self { span: Cell::new(Span::NONE) }
    }

    /// Gives `span` to the terms that `build` makes. Without one they keep their parent's.
    pub(crate) fn at<T>(&self, span: Span, build: &dyn Fn() -> T) -> T {
        let outer = self.span.get();
        self.span.set(if span.is_none() { outer } else { span });
        let built = deep(build);
        self.span.set(outer);
        built
    }

    fn term<T>(&self, emit: impl FnOnce(&mut Assembler) -> T + 'static) -> Term<T> {
        Term { span: self.span.get(), emit: Some(Box::new(emit)) }
    }

    /// Computes the operands, and then carries out one instruction.
    fn operation(
        &self,
        operands: impl IntoIterator<Item = Value> + 'static,
        last: Instruction,
    ) -> Term<()> {
        self.term(|a| {
            operands.into_iter().for_each(|operand| operand.0.emit(a));
            a.emit(last);
        })
    }
}

impl Action {
    /// The code of a whole program, or the first thing that is wrong with it.
    pub(crate) fn assemble(self, settings: &Settings) -> Result<Code, Diagnostic> {
        let mut assembler = Assembler::new(*settings);
        self.0.emit(&mut assembler);
        assembler.finish()
    }
}

/// Code that is waiting to be assembled.
struct Term<T> {
    span: Span,
    emit: Option<Emit<T>>,
}

type Emit<T> = Box<dyn FnOnce(&mut Assembler) -> T>;

impl<T> Term<T> {
    fn emit(self, assembler: &mut Assembler) -> T {
        self.emit_in(false, assembler)
    }

    /// A form that ends in one of its parts tells that part whether it is itself in tail position.
    fn emit_in(mut self, is_tail: bool, assembler: &mut Assembler) -> T {
        assembler.in_tail = is_tail;
        let emit = self.emit.take().expect("only dropping takes it otherwise");
        let outer = std::mem::replace(&mut assembler.span, self.span);
        let result = deep(|| emit(assembler));
        assembler.span = outer;
        result
    }
}

impl<T> Drop for Term<T> {
    fn drop(&mut self) {
        if let Some(unused) = self.emit.take() {
            deep(|| drop(unused));
        }
    }
}
