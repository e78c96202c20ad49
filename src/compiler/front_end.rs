//! A source language, and the way from it.

use std::sync::Arc;

use rungs_tools::{Generator, Sample};

use super::target::Target;
use super::variants::Variants;
use crate::ir::source;
use crate::passes::generator::Dialect;
use crate::{AnyChain, Chain, Diagnostic, Source, Variant};

/// A source language: the passes from its text to the shared [`source`] IR.
#[derive(Clone)]
pub struct FrontEnd {
    /// The name that `--lang` takes.
    pub name: &'static str,
    /// The extension of its files, without the dot.
    pub extension: &'static str,
    /// The name of its usual target.
    pub home: &'static str,
    /// How to generate programs in it, if that is known.
    pub dialect: Option<Dialect>,
    pub(crate) generator: Option<Generator>,
    pub(crate) samples: Arc<[Sample]>,
    pub(super) way: Way,
    /// The later it was added to its compiler, the higher.
    pub(super) rank: usize,
}

/// Where a language's passes lead.
#[derive(Clone)]
pub(super) enum Way {
    /// To the shared IR, and so to any machine.
    Shared(Variants),
    /// Down a ladder, all of whose passes its one target holds.
    Own(Target),
}

impl FrontEnd {
    /// A language whose text `chain` turns into the shared IR.
    pub fn new(
        name: &'static str,
        extension: &'static str,
        home: &'static str,
        chain: Chain<Source, source::Tree>,
    ) -> Self {
        Self::leading(name, extension, home, Way::Shared(Variants::alike(chain.into())))
    }

    pub(super) fn leading(
        name: &'static str,
        extension: &'static str,
        home: &'static str,
        way: Way,
    ) -> Self {
        Self {
            name,
            extension,
            home,
            dialect: None,
            generator: None,
            samples: Arc::default(),
            way,
            rank: 0,
        }
    }

    /// Lets `fuzz` generate programs in it.
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Lets `fuzz` do without a dialect, by splicing the pieces of these valid programs.
    pub fn with_samples(self, samples: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { samples: Sample::numbered(samples), ..self }
    }

    /// Gives `--textbook` a chain of its own.
    pub fn with_textbook(mut self, chain: Chain<Source, source::Tree>) -> Self {
        if let Way::Shared(chains) = &mut self.way {
            chains.textbook = chain.into();
        }
        self
    }

    /// Whether there is any way to make up programs in it.
    pub(crate) fn can_be_fuzzed(&self) -> bool {
        self.dialect.is_some() || self.generator.is_some() || !self.samples.is_empty()
    }

    /// The one target of a ladder.
    pub(crate) fn own_target(&self) -> Option<&Target> {
        if let Way::Own(target) = &self.way { Some(target) } else { None }
    }

    /// The machine that it compiles for if `asked` is asked for. A ladder goes by the name alone,
    /// since other languages may have a target for the same machine.
    pub(crate) fn reach<'a>(&'a self, asked: &'a Target) -> Result<&'a Target, Diagnostic> {
        let (language, name) = (self.name, asked.name);
        let misfit = match (self.own_target(), asked.ladder) {
            (None, None) => return Ok(asked),
            (Some(own), _) if own.name == name => return Ok(own),
            (Some(own), _) if own.has_files => {
                format!("{language} compiles for {} alone, not for {name}", own.name)
            }
            (Some(_), _) => format!("{language} ends at its last rung, and not on {name}"),
            (None, Some(ladder)) => format!("only {ladder} compiles for {name}, not {language}"),
        };
        Err(Diagnostic::error("usage", misfit))
    }

    /// Its passes and a machine's.
    pub(super) fn chain_to(
        &self,
        target: &Target,
        variant: Variant,
    ) -> Result<AnyChain, Diagnostic> {
        let Way::Shared(chains) = &self.way else {
            return target.chains.usable(variant)?.as_ladder();
        };
        if variant == Variant::Textbook && target.name != self.home {
            let message = format!(
                "the textbook compiles {} for {} alone, not for {}",
                self.name, self.home, target.name
            );
            return Err(Diagnostic::error("usage", message));
        }
        chains.get(variant).followed_by(target.chains.usable(variant)?)
    }
}
