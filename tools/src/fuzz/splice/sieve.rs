//! Keeps the texts that are valid programs.

use std::ops::Range;
use std::sync::Arc;

use rungs_framework::check::{Behaviour, Checker, Fault, Finding, Refused, Replay};
use rungs_framework::{AnyChain, Climb, Context, Diagnostic, Failure, Ir, Source, Stop};

use crate::Subject;
use crate::syntax::Syntax;

/// No small program needs this much memory, unless its data has got out of hand.
const MOST_BYTES: usize = 64 << 20;

pub struct Sieve {
    /// The passes up to the last that checks.
    front: AnyChain,
    checker: Checker,
}

/// A valid program, and what its first rung does.
#[derive(Clone)]
pub struct Specimen {
    pub syntax: Syntax,
    pub input: String,
    pub output: Arc<[u8]>,
    pub stop: Stop,
    pub steps: u64,
    /// Whether it came to its own end, rather than to that of a budget.
    pub has_ended: bool,
    /// The bytes that its latest change has touched.
    pub news: Range<usize>,
    /// Whether a pass has gone wrong on it already, so that it is best left as it is.
    pub is_suspect: bool,
}

impl Sieve {
    pub fn new(subject: &Subject) -> Self {
        let mut checker = subject.checker();
        checker.settings.max_memory = MOST_BYTES;
        Self { front: subject.chain.up_to(1), checker }
    }

    /// Runs a program for at most so many `steps`. It is refused if it is not valid, or if the way
    /// in which it stops is not fit.
    pub fn examine(
        &self,
        source: &Source,
        input: String,
        steps: u64,
        is_fit: impl Fn(Stop) -> bool,
    ) -> Result<Specimen, Diagnostic> {
        let context = Context::new(self.checker.settings.word);
        let checker = Checker { max_steps: Some(steps), ..self.checker };
        let check = |rungs: &[_]| {
            let checked = checker.check(rungs.to_vec(), &mut Replay::new(input.as_bytes()));
            checked.map_err(|Refused| context.first_error())
        };

        // Most texts fall at the first rung, which is the cheapest.
        let mut climb = Climb::from_source(source.clone(), self.front.passes(), &context);
        let mut rungs = Vec::from_iter(climb.next());
        let first = check(&rungs)?.stages.remove(0);
        if let Finding::Wrong(Fault::Invalid(mistake)) = first.finding {
            return Err(mistake);
        }
        if first.behaviour.as_ref().is_some_and(|did| !is_fit(did.stop)) {
            return Err(Diagnostic::error("sample", "it does not end as it should"));
        }
        rungs.extend(climb);
        // A refusal may be the fault of a pass before the one that refuses.
        if let Some(Err(Failure::Refused(_))) = rungs.last() {
            check(&rungs)?;
        }

        let outline = first.program.as_deref().map(Ir::outline).unwrap_or_default();
        let is_suspect = first.behaviour.is_none() || rungs.iter().any(Result::is_err);
        let has_ended = first.behaviour.as_ref().is_some_and(Behaviour::ended);
        let did = |Behaviour { output, stop, steps, .. }| (output, stop, steps);
        let (output, stop, steps) = first.behaviour.map_or((Arc::default(), Stop::Halt, 0), did);
        let syntax = Syntax::new(source, &outline);
        Ok(Specimen { syntax, input, output, stop, steps, has_ended, news: 0..0, is_suspect })
    }

    /// The first rung of a text, if it has one that gets by the verifier.
    pub fn parse(&self, text: String) -> Option<Arc<dyn Ir>> {
        let context = Context::new(self.checker.settings.word);
        let mut climb = Climb::from_source(Source::new("", text), self.front.passes(), &context);
        climb.next()?.ok().map(|rung| rung.program).filter(|it| it.verify(context.word()).is_ok())
    }
}
