//! One step of a compiler.

use std::cell::RefCell;
use std::marker::PhantomData;

use crate::{Diagnostic, Ir, Severity, Source, Word};

/// Translates a program into one that behaves the same.
///
/// [`macro@crate::pass`] writes this. Only a pass whose name is chosen at run time needs to
/// implement it by hand.
pub trait Pass {
    /// What it takes: an [`Ir`], or for the first pass a [`Source`].
    type Input: Input;
    /// What it gives.
    type Output: Ir;

    /// Whether it decides if the program is valid, as resolving and type checking do. Such a pass
    /// also runs after the one before has reported errors, so that the user sees all of them.
    /// No rung is run until the last such pass is content.
    const CHECKS: bool = false;

    /// The name that `--dump-after` takes.
    fn name(&self) -> &str;

    /// What it does, in one line.
    fn summary(&self) -> &str;

    /// Translates one program. An error refuses the program, unless its kind is
    /// [`Diagnostic::PASS`]. That, like a panic, is the pass's own fault.
    fn run(&mut self, input: &Self::Input, context: &Context) -> Result<Self::Output, Diagnostic>;

    /// What `#[pass]` has `run` do first.
    #[doc(hidden)]
    fn enter_roll()
    where
        Self: Sized,
    {
        crate::roll::enter(std::any::type_name::<Self>());
    }
}

/// What a pass can take: an [`Ir`] or a [`Source`].
pub trait Input: Sized + 'static {
    /// What messages call it.
    fn title() -> String;

    /// Its grammar, if it is a tree language.
    #[doc(hidden)]
    fn productions() -> Option<&'static str> {
        None
    }

    /// Reads it from its text.
    fn from_text(text: &Source) -> Result<Self, Diagnostic>;

    /// The program, unless it is still source text.
    fn as_ir(&self) -> Option<&dyn Ir>;
}

impl<I: Ir> Input for I {
    fn title() -> String {
        I::name()
    }

    fn productions() -> Option<&'static str> {
        I::grammar_text()
    }

    fn from_text(text: &Source) -> Result<Self, Diagnostic> {
        I::read(text)
    }

    fn as_ir(&self) -> Option<&dyn Ir> {
        Some(self)
    }
}

impl Input for Source {
    fn title() -> String {
        "source text".to_owned()
    }

    fn from_text(text: &Source) -> Result<Self, Diagnostic> {
        Ok(text.clone())
    }

    fn as_ir(&self) -> Option<&dyn Ir> {
        None
    }
}

/// What the passes of one compilation share.
#[derive(Debug)]
pub struct Context {
    word: Word,
    diagnostics: RefCell<Vec<Diagnostic>>,
}

impl Context {
    /// Starts a compilation for a target with this word.
    pub fn new(word: Word) -> Self {
        Self { word, diagnostics: RefCell::default() }
    }

    /// The target's integers.
    pub fn word(&self) -> Word {
        self.word
    }

    /// Reports a warning, or an error after which the pass can go on.
    pub fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.borrow_mut().push(diagnostic);
    }

    /// Whether the program has been refused.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.borrow().iter().any(Diagnostic::is_error)
    }

    /// The first reason for which the program was refused.
    pub fn first_error(&self) -> Diagnostic {
        let first = self.take_diagnostics().into_iter().find(Diagnostic::is_error);
        first.unwrap_or_else(|| Diagnostic::error("invalid", "a pass refused the program"))
    }

    /// Takes out what has been reported, each once, in the order of the source. Past a hundred
    /// errors, or a hundred warnings, the rest are only counted.
    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        const MOST: usize = 100;
        let mut diagnostics = self.diagnostics.take();
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span.is_none(), diagnostic.span.start));
        diagnostics.dedup();
        for severity in [Severity::Warning, Severity::Error] {
            let mut seen = 0;
            let is_surplus = |each: &mut Diagnostic| {
                seen += usize::from(each.severity == severity);
                each.severity == severity && seen > MOST
            };
            let surplus: Vec<Diagnostic> = diagnostics.extract_if(.., is_surplus).collect();
            diagnostics.extend(surplus.first().map(|first| {
                let message = format!("{} more are not shown", surplus.len());
                Diagnostic { severity, ..Diagnostic::error(first.kind, message) }
            }));
        }
        diagnostics
    }
}

/// The pass `parse` for a language that is written in its own notation, and so needs no grammar.
pub struct Parse<I>(PhantomData<fn() -> I>);

impl<I: Ir> Pass for Parse<I> {
    type Input = Source;
    type Output = I;

    fn name(&self) -> &str {
        "parse"
    }

    fn summary(&self) -> &str {
        "Reads the language's own notation."
    }

    fn run(&mut self, source: &Source, _: &Context) -> Result<I, Diagnostic> {
        I::read(source)
    }
}

impl<I> Default for Parse<I> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<I> Clone for Parse<I> {
    fn clone(&self) -> Self {
        Self::default()
    }
}
