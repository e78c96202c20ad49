//! One ladder, as the tools see it.

use std::sync::Arc;

use rungs_framework::check::{Checker, Refused, Replay, Report};
use rungs_framework::{AnyChain, Climb, Context, Diagnostic, Settings, Source, Word, keywords};

/// A chain that starts at source text, and what is known of the language that it reads.
#[derive(Clone)]
pub struct Subject {
    /// The passes.
    pub chain: AnyChain,
    /// The integers with which every rung computes.
    pub word: Word,
    /// The extension of the language's files.
    pub extension: &'static str,
    /// How to make up programs, if that is known.
    pub generator: Option<Generator>,
    /// How to make up one that fills its stack, if such a one is to be tried as well.
    pub runaway: Option<Generator>,
    /// Valid programs, from which others are spliced if there is no generator.
    pub samples: Arc<[Sample]>,
    /// A statement that prints `$value`, if one is known.
    pub show: Option<&'static str>,
}

/// Gives the program that a seed stands for, and an input for it.
pub type Generator = Arc<dyn Fn(u64) -> (String, String) + Send + Sync>;

/// A program that shows what its language can say.
#[derive(Clone)]
pub struct Sample {
    /// The program.
    pub source: Source,
    /// What it reads, which may be left empty.
    pub input: String,
}

keywords! {
    /// Which of the chains between a language and a machine.
    #[non_exhaustive]
    pub enum Variant: "a chain" {
        /// The usual one.
        Plain = "plain",
        /// The course's own code, on the language's home machine.
        Textbook = "textbook",
        /// The one of `-O`.
        Optimising = "optimising",
    }
}

impl Variant {
    /// The flag that asks for it, unless it is the usual one.
    #[doc(hidden)]
    pub fn flag(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Textbook => Some("--textbook"),
            Self::Optimising => Some("-O"),
        }
    }
}

impl Sample {
    /// Samples that have no files, and no input.
    pub fn numbered(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Arc<[Self]> {
        let source = |(text, number): (_, usize)| {
            Source::new(format!("sample {number}"), AsRef::<str>::as_ref(&text))
        };
        let sources = texts.into_iter().zip(1..).map(source);
        sources.map(|source| Self { source, input: String::new() }).collect()
    }
}

impl Subject {
    /// A checker with the usual budgets.
    pub fn checker(&self) -> Checker {
        Checker::new(Settings::new(self.word))
    }

    /// Runs `source` on every rung. If the program is refused, this gives the first error.
    pub fn check(
        &self,
        checker: &Checker,
        source: &Source,
        input: &[u8],
    ) -> Result<Report, Diagnostic> {
        let context = Context::new(self.word);
        let climb = Climb::from_source(source.clone(), self.chain.passes(), &context);
        checker
            .check(climb.wary(), &mut Replay::new(input))
            .map_err(|Refused| context.first_error())
    }
}
