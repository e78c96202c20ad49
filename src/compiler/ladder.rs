//! A language that has its own passes all the way down.

use std::sync::Arc;

use super::front_end::{FrontEnd, Way};
use super::route::Route;
use super::target::Target;
use crate::flow::Blocks;
use crate::flow::pictures::BlockIr;
use crate::inspect::FrameMap;
use crate::{Chain, Diagnostic, Ir, Rung, Source, Variant, Word};

/// Any chain that starts at source text. It may have its own IRs, and may end at any rung.
///
/// ```
/// use rungs::meaning::{Action, Value};
/// use rungs::prelude::*;
///
/// language! {
///     mod sums {
///         Program -> Action { sum: Expr } = sum => |m| m.write(Writing::Line, sum);
///         Expr -> Value {
///             Number { value: Int } = value => |m| m.int(value);
///             Add { left: Expr, right: Expr } = "(" "+" left right ")"
///                 => |m| m.binary(left, Op::Add, right);
///         }
///     }
/// }
///
/// fn main() -> Result<(), Diagnostic> {
///     let chain = Chain::new(Parse::<sums::Tree>::default());
///     let ladder = Ladder::new("sums", "sums", Word::Wrapping { bits: 32 }, chain);
///     let compiler = Compiler::default().with_ladder(ladder);
///     let report = compiler.check(&Source::new("a.sums", "(+ 1 (+ 2 3))"), "sums", "")?;
///     assert_eq!(*report.behaviour().unwrap().output, *b"6\n");
///     Ok(())
/// }
/// ```
///
/// A ladder needs no pass that checks: a program is refused if its first rung does not get by the
/// verifier.
#[derive(Clone)]
pub struct Ladder {
    /// Its way is always its own.
    pub(super) language: FrontEnd,
    optimises: bool,
}

impl Ladder {
    /// The language that `--lang` calls `name`, whose files have `extension`, without the dot.
    /// Every rung computes with `word`.
    pub fn new<Last: Ir>(
        name: &'static str,
        extension: &'static str,
        word: Word,
        chain: Chain<Source, Last>,
    ) -> Self {
        let mut end = Target::at_end_of(name, word, chain);
        (end.ladder, end.has_files) = (Some(name), false);
        let lacks = |variant, flag| {
            (variant, Diagnostic::error("usage", format!("{name} has no chain for `{flag}`")))
        };
        end.chains.unusable =
            vec![lacks(Variant::Textbook, "--textbook"), lacks(Variant::Optimising, "-O")];
        Self { language: FrontEnd::leading(name, extension, name, Way::Own(end)), optimises: false }
    }

    /// Makes its last rung the code of a machine. `name` is what `--target` takes, and the extension
    /// of the files that `build` writes and `run` loads. Without a machine `build` writes a dump.
    ///
    /// # Panics
    /// If that is the extension of its source too.
    #[track_caller]
    pub fn on_machine(mut self, name: &'static str) -> Self {
        let is_ambiguous = name.eq_ignore_ascii_case(self.extension());
        assert!(!is_ambiguous, "`.{name}` cannot be both source and machine code");
        self.language.home = name;
        let end = self.end_mut();
        (end.name, end.extension, end.has_files) = (name, name, true);
        self
    }

    /// After [`Ladder::on_machine`], gives the files another extension, as [`Target::writing`] does.
    pub fn writing(mut self, extension: &'static str) -> Self {
        self.end_mut().extension = extension;
        self
    }

    /// Gives `-O` a chain of its own.
    pub fn with_optimising<Last: Ir>(mut self, chain: Chain<Source, Last>) -> Self {
        let chains = &mut self.end_mut().chains;
        chains.optimising = chain.into();
        chains.unusable.retain(|(variant, _)| *variant != Variant::Optimising);
        Self { optimises: true, ..self }
    }

    /// Lets `fuzz` make up programs by splicing the pieces of these valid ones. A handful of short
    /// ones will do, if each production is in one of them and their values reach the output.
    pub fn with_samples(self, samples: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { language: self.language.with_samples(samples), ..self }
    }

    /// Gives `fuzz` a generator, which it takes in place of any samples. `generate` gives the valid program that a seed stands for,
    /// and an input for it.
    pub fn with_generator(
        mut self,
        generate: impl Fn(u64) -> (String, String) + Send + Sync + 'static,
    ) -> Self {
        self.language.generator = Some(Arc::new(generate));
        self
    }

    /// Lets `debug` and `explore` find variables in its machine, as [`Target::with_frame_map`] does.
    pub fn with_frame_map(mut self, frame_map: fn(&[Rung]) -> Option<Box<dyn FrameMap>>) -> Self {
        self.end_mut().frame_map = frame_map;
        self
    }

    /// Lets `graph` and `explore` draw the rungs that are in the IR that `B` describes. A block
    /// shows its code if the line that starts it has its label.
    pub fn with_blocks<B: Blocks>(mut self) -> Self {
        self.end_mut().blocks.push(BlockIr::of::<B>());
        self
    }

    /// The name that `--lang` takes.
    pub fn name(&self) -> &'static str {
        self.language.name
    }

    /// The extension of its files, without the dot.
    pub fn extension(&self) -> &'static str {
        self.language.extension
    }

    /// One of its chains, to compile or check a program with.
    pub fn route(&self, variant: Variant) -> Result<Route, Diagnostic> {
        self.language.route_to(self.end(), variant)
    }

    /// Whether it has been given such a chain.
    pub(crate) fn offers(&self, variant: Variant) -> bool {
        variant == Variant::Plain || (variant == Variant::Optimising && self.optimises)
    }

    pub(super) fn end(&self) -> &Target {
        self.language.own_target().expect("a ladder has a target of its own")
    }

    pub(super) fn end_mut(&mut self) -> &mut Target {
        let Way::Own(end) = &mut self.language.way else { unreachable!("it is a ladder") };
        end
    }
}
