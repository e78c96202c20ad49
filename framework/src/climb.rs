//! One program on its way through the passes.

use std::any::Any;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::check::Fault;
use crate::{AnyPass, Context, Diagnostic, Ir, Source, ensure_room, panics};

// About the most memory that it takes to print, run or translate a node, and an instruction.
const NODE_BYTES: usize = 1000;
const INSTRUCTION_BYTES: usize = 200;

/// A program as one pass left it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Rung {
    /// The pass.
    pub pass: AnyPass,
    /// What it gave.
    pub program: Arc<dyn Ir>,
    /// How long it took.
    pub time: Duration,
    /// The text that it came from, if an edit put in the pass that read that.
    pub(crate) source: Option<Box<Source>>,
}

impl Rung {
    /// A program that was not made just now, such as one from a file.
    pub fn new(pass: AnyPass, program: Arc<dyn Ir>) -> Self {
        Self { pass, program, time: Duration::ZERO, source: None }
    }
}

/// Why a pass gave no program.
#[derive(Clone)]
pub enum Failure {
    /// It refused the program. The [`Context`] holds the reasons.
    Refused(Box<AnyPass>),
    /// It broke down.
    Broke(Box<AnyPass>, Box<Fault>),
}

/// Runs passes one at a time, and yields the rung after each. A failure is the last item.
pub struct Climb<'a> {
    passes: &'a [AnyPass],
    program: Arc<dyn Any>,
    context: &'a Context,
    /// The first rung, until the program has been checked.
    unchecked: Option<Rung>,
    /// Whether it doubts every pass of the user's, and not only one that an edit put in.
    is_wary: bool,
    /// The last pass that it doubts, until the program has been verified after that.
    doubted: Option<&'a AnyPass>,
    /// The failure that follows the last rung, if that is not valid.
    invalid: Option<Failure>,
}

impl<'a> Climb<'a> {
    /// Starts at source text, which the first of `passes` parses.
    pub fn from_source(source: Source, passes: &'a [AnyPass], context: &'a Context) -> Self {
        Self::new(Arc::new(source), passes, context)
    }

    /// Goes on from a program that the first of `passes` takes.
    pub fn from_program(program: Arc<dyn Ir>, passes: &'a [AnyPass], context: &'a Context) -> Self {
        Self::new(program, passes, context)
    }

    /// Ends at the first pass of the user's own whose output is not valid, as a check must.
    #[doc(hidden)]
    pub fn wary(self) -> Self {
        Self { is_wary: true, ..self }
    }

    fn new(program: Arc<dyn Any>, passes: &'a [AnyPass], context: &'a Context) -> Self {
        let (unchecked, is_wary, doubted, invalid) = Default::default();
        Self { passes, program, context, unchecked, is_wary, doubted, invalid }
    }

    fn run(&mut self, pass: &AnyPass) -> Result<Arc<dyn Ir>, Failure> {
        let run = || {
            let program = pass.run(&*self.program, self.context)?;
            ensure_room(program.nodes(), NODE_BYTES)?;
            ensure_room(program.instructions().unwrap_or(0), INSTRUCTION_BYTES).map(|()| program)
        };
        match panics::catch(run) {
            Ok(Ok(program)) => {
                self.program = program.clone();
                Ok(program)
            }
            Ok(Err(Diagnostic { kind: Diagnostic::PASS, message, .. })) => {
                Err(Failure::Broke(pass.clone().into(), Fault::Fails(message).into()))
            }
            Ok(Err(diagnostic)) => {
                self.context.report(diagnostic);
                Err(Failure::Refused(pass.clone().into()))
            }
            Err(message) => Err(Failure::Broke(pass.clone().into(), Fault::Panics(message).into())),
        }
    }

    /// A pass that is given an invalid program may hang, and then nothing would name the pass that
    /// made it. So the output of one that is doubted is verified as soon as the checks are through.
    fn vet(&mut self, program: &dyn Ir, rest: &[AnyPass]) -> Option<Failure> {
        let pass =
            self.doubted.take_if(|_| !rest.is_empty() && !rest.iter().any(AnyPass::checks))?;
        let verified = panics::catch(|| program.verify(self.context.word())).ok()?;
        let mistake = verified.err().filter(|mistake| mistake.kind != "limit")?;
        Some(Failure::Broke(pass.clone().into(), Fault::Invalid(mistake).into()))
    }

    /// Refuses a program whose first rung does not get by its verifier.
    fn verify(&self, first: &Rung) -> Result<(), Failure> {
        let verified = panics::catch(|| first.program.verify(self.context.word()));
        let Ok(Err(mistake)) = verified else { return Ok(()) };
        self.context.report(mistake);
        Err(Failure::Refused(first.pass.clone().into()))
    }
}

impl Iterator for Climb<'_> {
    type Item = Result<Rung, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some((pass, rest)) = std::mem::take(&mut self.passes).split_first() else {
            return self.invalid.take().map(Err);
        };
        let (start, is_first) = (Instant::now(), self.program.is::<Source>());
        let source = self.program.downcast_ref().filter(|_| pass.instead_of.is_some()).cloned();
        let program = match self.run(pass) {
            Ok(program) => program,
            // A pass may break down on a program that the checks would have refused.
            Err(broke @ Failure::Broke(..)) if let Some(first) = &self.unchecked => {
                return Some(self.verify(first).and(Err(broke)));
            }
            Err(failure) => return Some(Err(failure)),
        };
        if self.context.has_errors() {
            // The passes that check may have more to tell the user.
            let mut checks = rest.iter().take_while(|pass| pass.checks());
            let _ = checks.try_for_each(|pass| self.run(pass).map(drop));
            return Some(Err(Failure::Refused(pass.clone().into())));
        }
        let rung = Rung {
            pass: pass.clone(),
            program,
            time: start.elapsed(),
            source: source.map(Box::new),
        };
        if is_first {
            self.unchecked = Some(rung.clone());
        }
        if let Some(first) = self.unchecked.take_if(|_| !rest.iter().any(AnyPass::checks))
            && first.pass.leaves_checks_to_verifier
            && let Err(refusal) = self.verify(&first)
        {
            return Some(Err(refusal));
        }
        let is_standard = pass.type_name().starts_with("rungs_");
        if pass.instead_of.is_some() || (self.is_wary && !is_standard) {
            self.doubted = Some(pass);
        }
        self.invalid = self.vet(&*rung.program, rest);
        self.passes = if self.invalid.is_none() { rest } else { &[] };
        Some(Ok(rung))
    }
}
