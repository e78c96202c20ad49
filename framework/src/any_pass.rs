//! A pass whose types have been put away.

use std::any::{Any, TypeId, type_name};
use std::sync::Arc;

use crate::{Assumption, Context, Diagnostic, Input, Ir, Pass, Source};

/// One pass of an [`AnyChain`](crate::AnyChain).
#[derive(Clone)]
pub struct AnyPass {
    name: Arc<str>,
    summary: Arc<str>,
    type_name: &'static str,
    pub(crate) checks: bool,
    /// For a first pass: whether the verifier of its output is one of the program's checks.
    pub(crate) leaves_checks_to_verifier: bool,
    pub(crate) takes: Form,
    pub(crate) gives: Form,
    /// For a pass that works on text: the pass whose IR it gives.
    stands_for: Option<Arc<str>>,
    /// For a pass that an edit put in its chain: those that stood there before, if any did.
    pub(crate) instead_of: Option<Vec<Self>>,
    /// Whether a student has written it anew. It is then instead of just one pass.
    is_written: bool,
    /// What it assumes of its input.
    pub(crate) assumes: Assumptions,
    /// The firm assumptions of the passes after it, to which its output is held.
    pub(crate) owes: Assumptions,
    /// Those of them whose passes have been cut off the chain just after this one.
    pub(crate) owes_beyond: Assumptions,
    read: fn(&Source) -> Made,
    run: Arc<Run>,
}

type Assumptions = Vec<Arc<dyn Assumption>>;
type Made = Result<Arc<dyn Ir>, Diagnostic>;
type Run = dyn Fn(&dyn Any, &Context) -> Made + Send + Sync;

/// The type of a pass's input or output.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Form {
    pub(crate) id: TypeId,
    pub title: fn() -> String,
    pub type_name: &'static str,
    pub grammar: Option<&'static str>,
    as_ir: fn(&dyn Any) -> Option<&dyn Ir>,
}

/// What a pass that works on text is given.
#[derive(Clone, Copy)]
pub enum Given<'a> {
    /// Source text, if it stands in for the first pass.
    Source(&'a Source),
    /// A program.
    Program(&'a dyn Ir),
}

impl AnyPass {
    pub(crate) fn new<P: Pass + Clone + Send + Sync + 'static>(pass: P) -> Self {
        Self {
            name: pass.name().into(),
            summary: pass.summary().into(),
            type_name: type_name::<P>(),
            checks: P::CHECKS,
            leaves_checks_to_verifier: false,
            takes: Form::of::<P::Input>(),
            gives: Form::of::<P::Output>(),
            stands_for: None,
            instead_of: None,
            is_written: false,
            assumes: Vec::new(),
            owes: Vec::new(),
            owes_beyond: Vec::new(),
            read: |source| Ok(Arc::new(P::Output::read(source)?)),
            run: Arc::new(move |input, context| {
                let input = input.downcast_ref().expect("the pass is given what it takes");
                Ok(Arc::new(pass.clone().run(input, context)?))
            }),
        }
    }

    /// A pass to stand in place of this one, whose work is done by `translate`. That must give
    /// this pass's IR, as [`AnyPass::read`] does. If this pass checks programs, it still does.
    #[doc(hidden)]
    pub fn replaced_by(
        &self,
        name: &str,
        summary: &str,
        translate: impl Fn(Given, &Context) -> Made + Send + Sync + 'static,
    ) -> Self {
        let own = self.clone();
        let run = move |input: &dyn Any, context: &Context| {
            if own.checks {
                let checked = own.run(input, context)?;
                if context.has_errors() {
                    return Ok(checked);
                }
            }
            translate(own.given(input), context)
        };
        let stands_for = Some(self.stands_for.clone().unwrap_or(self.name.clone()));
        Self {
            name: name.into(),
            summary: summary.into(),
            stands_for,
            is_written: false,
            assumes: Vec::new(),
            run: Arc::new(run),
            ..self.clone()
        }
    }

    /// The same, but to stand after this pass, and so to take its IR too.
    #[doc(hidden)]
    pub fn followed_by(
        &self,
        name: &str,
        summary: &str,
        translate: impl Fn(Given, &Context) -> Made + Send + Sync + 'static,
    ) -> Self {
        Self { takes: self.gives, checks: false, leaves_checks_to_verifier: false, ..self.clone() }
            .replaced_by(name, summary, translate)
    }

    /// This pass with something done before or after it. `around` is given a way to run it.
    #[doc(hidden)]
    pub fn wrapped_in(
        &self,
        around: impl Fn(Given, &Context, &dyn Fn() -> Made) -> Made + Send + Sync + 'static,
    ) -> Self {
        let own = self.clone();
        let run = move |input: &dyn Any, context: &Context| {
            around(own.given(input), context, &|| own.run(input, context))
        };
        Self { run: Arc::new(run), ..self.clone() }
    }

    /// This pass with its work done by `new`, if that takes and gives the same.
    pub(crate) fn written_anew(&self, new: &Self) -> Option<Self> {
        ((self.takes.id, self.gives.id) == (new.takes.id, new.gives.id)).then(|| Self {
            summary: new.summary.clone(),
            instead_of: Some(self.unedited().to_vec()),
            is_written: true,
            run: new.run.clone(),
            ..self.clone()
        })
    }

    /// The name under which a student has written it, if one has.
    #[doc(hidden)]
    pub fn written_as(&self) -> Option<&str> {
        self.is_written.then(|| Self::first_round(&self.name))
    }

    /// A name such as `thread-jumps-2`, without the number of its round.
    #[doc(hidden)]
    pub fn first_round(name: &str) -> &str {
        let parts = name.rsplit_once('-').filter(|(_, round)| round.parse::<u8>().is_ok());
        parts.map_or(name, |(first, _)| first)
    }

    /// The Rust type that it was made from.
    #[doc(hidden)]
    pub fn type_name(&self) -> &'static str {
        self.type_name
    }

    /// What it takes, and what it gives.
    #[doc(hidden)]
    pub fn forms(&self) -> [Form; 2] {
        [self.takes, self.gives]
    }

    /// The pass's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the pass does, in one line.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The name of the IR that the pass gives.
    pub fn ir(&self) -> String {
        (self.gives.title)()
    }

    /// Whether the pass decides if the program is valid.
    pub fn checks(&self) -> bool {
        self.checks
    }

    /// The pass that this one replaces or follows, if it was made from another.
    #[doc(hidden)]
    pub fn stands_for(&self) -> Option<&str> {
        self.stands_for.as_deref()
    }

    /// Reads a program in the IR that the pass gives.
    pub fn read(&self, source: &Source) -> Made {
        (self.read)(source)
    }

    /// Whether its chain would fit together, and check as much, without it.
    pub(crate) fn is_optional(&self) -> bool {
        self.takes.id == self.gives.id && !self.checks
    }

    /// What would stand in its place if its chain had not been edited.
    pub(crate) fn unedited(&self) -> &[Self] {
        self.instead_of.as_deref().unwrap_or(std::slice::from_ref(self))
    }

    pub(crate) fn run(&self, input: &dyn Any, context: &Context) -> Made {
        (self.run)(input, context)
    }

    fn given<'a>(&self, input: &'a dyn Any) -> Given<'a> {
        let source = || Given::Source(input.downcast_ref().expect("what is no IR is source"));
        (self.takes.as_ir)(input).map_or_else(source, Given::Program)
    }
}

impl Form {
    fn of<T: Input>() -> Self {
        Self {
            id: TypeId::of::<T>(),
            title: T::title,
            type_name: type_name::<T>(),
            grammar: T::productions(),
            as_ir: |any| any.downcast_ref::<T>()?.as_ir(),
        }
    }
}
