//! The way from one language to one machine.

use std::sync::Arc;

use rungs_tools::{Generator, Subject};

use crate::check::{Report, accuse};
use crate::passes::generator::{Dialect, Generated, generate, generate_runaway};
use crate::{AnyChain, Climb, Context, Diagnostic, Failure, FrontEnd, Header, Rung};
use crate::{Source, Target, Variant, Word};

/// A language, a machine, and the chain between them.
#[derive(Clone)]
#[non_exhaustive]
pub struct Route {
    /// The language.
    pub front_end: FrontEnd,
    /// The machine.
    pub target: Target,
    /// Which of their chains this is.
    pub variant: Variant,
    /// Its passes, which may be edited.
    pub chain: AnyChain,
}

impl FrontEnd {
    /// The whole chain from this language to a machine.
    pub fn route_to(&self, target: &Target, variant: Variant) -> Result<Route, Diagnostic> {
        let target = self.reach(target)?;
        let chain = self.chain_to(target, variant)?;
        Ok(Route { front_end: self.clone(), target: target.clone(), variant, chain })
    }
}

impl Route {
    /// The program after each pass. If it is refused, or a pass breaks down, this gives the first
    /// error.
    pub fn compile(&self, source: &Source) -> Result<Vec<Rung>, Diagnostic> {
        let context = Context::new(self.target.word);
        let climb = Climb::from_source(source.clone(), self.chain.passes(), &context);
        climb.collect::<Result<_, _>>().map_err(|failure| match failure {
            Failure::Refused(_) => context.first_error(),
            Failure::Broke(pass, fault) => {
                Diagnostic::error(Diagnostic::PASS, accuse(pass.name(), fault))
            }
        })
    }

    /// Runs `source` on every rung. If the program is refused, this gives the first error.
    pub fn check(&self, source: &Source, input: impl AsRef<[u8]>) -> Result<Report, Diagnostic> {
        let subject = self.subject();
        subject.check(&subject.checker(), source, input.as_ref())
    }

    /// What the tools need of it.
    pub(crate) fn subject(&self) -> Subject {
        let (FrontEnd { extension, dialect, .. }, word) = (&self.front_end, self.target.word);
        let by = |generate: fn(&Dialect, Word, u64) -> Generated, dialect: Dialect| -> Generator {
            Arc::new(move |seed| {
                let Generated { text, input, .. } = generate(&dialect, word, seed);
                (text, input)
            })
        };
        let generator = dialect.map(|dialect| by(generate, dialect));
        let runaway = dialect.filter(|it| it.routines.is_some()).map(|it| by(generate_runaway, it));
        let generator = generator.or(self.front_end.generator.clone());
        let show = dialect.map(|dialect| dialect.show);
        let samples = self.front_end.samples.clone();
        Subject { chain: self.chain.clone(), word, extension, generator, runaway, samples, show }
    }

    /// The first line of the dumps of the file `source`, before any pass.
    pub(crate) fn header(&self, source: &str) -> Header {
        Header {
            language: self.front_end.name.to_owned(),
            target: self.target.name.to_owned(),
            chain: self.variant.to_string(),
            pass: String::new(),
            stands_for: None,
            source: source.to_owned(),
        }
    }
}
