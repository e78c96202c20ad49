//! Passes, in order.

use std::any::{Any, TypeId};
use std::marker::PhantomData;
use std::sync::Arc;

use crate::{Context, Diagnostic, Input, Ir, Pass, Source};

/// Passes that fit together, and so turn an `I` into an `O`.
pub struct Chain<I, O> {
    steps: Vec<Step>,
    types: PhantomData<fn(I) -> O>,
}

impl<I: Input, O: Ir> Chain<I, O> {
    /// A chain of one pass.
    pub fn new(first: impl Pass<Input = I, Output = O> + Clone + Send + Sync + 'static) -> Self {
        Self { steps: vec![Step::new(first)], types: PhantomData }
    }

    /// Adds a pass, which must take what the chain gives so far.
    pub fn then<P>(self, next: P) -> Chain<I, P::Output>
    where
        P: Pass<Input = O> + Clone + Send + Sync + 'static,
    {
        self.followed_by(Chain::new(next))
    }

    /// Adds the passes of another chain.
    pub fn followed_by<Last>(mut self, rest: Chain<O, Last>) -> Chain<I, Last> {
        self.steps.extend(rest.steps);
        Chain { steps: self.steps, types: PhantomData }
    }
}

/// A chain whose types have been put away, so that it can be chosen and edited by name while the
/// command runs. Each edit checks that the passes still fit.
#[derive(Clone)]
pub struct Ladder {
    steps: Vec<Step>,
}

impl<I, O> From<Chain<I, O>> for Ladder {
    fn from(chain: Chain<I, O>) -> Self {
        Self { steps: chain.steps }
    }
}

impl Ladder {
    /// The passes, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Where the pass of this name stands.
    pub fn position(&self, name: &str) -> Result<usize, Diagnostic> {
        let names = self.steps.iter().map(Step::name);
        names.clone().position(|known| known == name).ok_or_else(|| {
            let all = format!("its passes are {}", names.clone().collect::<Vec<_>>().join(", "));
            let error = Diagnostic::error("usage", format!("this chain has no pass `{name}`"));
            error.help(all).suggest(name, names)
        })
    }

    /// This ladder, and then `rest`.
    pub fn followed_by(&self, rest: &Self) -> Result<Self, Diagnostic> {
        Self::checked([&self.steps[..], &rest.steps].concat())
    }

    /// This ladder with more passes after the one called `name`.
    pub fn insert_after(&self, name: &str, new: impl Into<Self>) -> Result<Self, Diagnostic> {
        let (before, after) = self.steps.split_at(self.position(name)? + 1);
        Self::checked([before, &new.into().steps, after].concat())
    }

    /// This ladder with other passes in place of the one called `name`.
    pub fn replace(&self, name: &str, new: impl Into<Self>) -> Result<Self, Diagnostic> {
        let (before, after) = self.steps.split_at(self.position(name)?);
        Self::checked([before, &new.into().steps, &after[1..]].concat())
    }

    /// This ladder without the pass called `name`.
    pub fn remove(&self, name: &str) -> Result<Self, Diagnostic> {
        self.replace(name, Self { steps: Vec::new() })
    }

    fn checked(steps: Vec<Step>) -> Result<Self, Diagnostic> {
        let misfit = |message: String| Err(Diagnostic::error("usage", message));
        for (position, step) in steps.iter().enumerate().skip(1) {
            let (name, before) = (step.name(), &steps[position - 1]);
            if before.0.output_type() != step.0.input_type().0 {
                let (giver, given, taken) = (before.name(), before.ir(), step.0.input_type().1);
                return misfit(format!("`{giver}` gives `{given}`, but `{name}` takes `{taken}`"));
            }
            if steps[..position].iter().any(|earlier| earlier.name() == name) {
                return misfit(format!("two passes of this chain are called `{name}`"));
            }
        }
        Ok(Self { steps })
    }
}

impl<P: Pass + Clone + Send + Sync + 'static> From<P> for Ladder {
    fn from(pass: P) -> Self {
        Chain::new(pass).into()
    }
}

/// One pass of a [`Ladder`].
#[derive(Clone)]
pub struct Step(Arc<dyn AnyPass>);

impl Step {
    fn new(pass: impl Pass + Clone + Send + Sync + 'static) -> Self {
        Self(Arc::new(pass))
    }

    /// The pass's name.
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// What the pass does, in one line.
    pub fn summary(&self) -> &str {
        self.0.summary()
    }

    /// The name of the IR that the pass gives.
    pub fn ir(&self) -> String {
        self.0.ir()
    }

    /// Whether the pass decides if the program is valid.
    pub fn checks(&self) -> bool {
        self.0.checks()
    }

    /// Reads a program in the IR that the pass gives.
    pub fn read(&self, source: &Source) -> Result<Arc<dyn Ir>, Diagnostic> {
        self.0.read(source)
    }

    pub(crate) fn run(
        &self,
        input: &dyn Any,
        context: &Context,
    ) -> Result<Arc<dyn Ir>, Diagnostic> {
        self.0.run(input, context)
    }
}

trait AnyPass: Send + Sync {
    fn name(&self) -> &str;
    fn summary(&self) -> &str;
    fn checks(&self) -> bool;
    fn ir(&self) -> String;
    fn input_type(&self) -> (TypeId, String);
    fn output_type(&self) -> TypeId;
    fn read(&self, source: &Source) -> Result<Arc<dyn Ir>, Diagnostic>;
    fn run(&self, input: &dyn Any, context: &Context) -> Result<Arc<dyn Ir>, Diagnostic>;
}

impl<P: Pass + Clone + Send + Sync> AnyPass for P {
    fn name(&self) -> &str {
        Pass::name(self)
    }

    fn summary(&self) -> &str {
        Pass::summary(self)
    }

    fn checks(&self) -> bool {
        P::CHECKS
    }

    fn ir(&self) -> String {
        P::Output::name()
    }

    fn input_type(&self) -> (TypeId, String) {
        (TypeId::of::<P::Input>(), P::Input::title())
    }

    fn output_type(&self) -> TypeId {
        TypeId::of::<P::Output>()
    }

    fn read(&self, source: &Source) -> Result<Arc<dyn Ir>, Diagnostic> {
        Ok(Arc::new(P::Output::read(source)?))
    }

    fn run(&self, input: &dyn Any, context: &Context) -> Result<Arc<dyn Ir>, Diagnostic> {
        let input = input.downcast_ref().expect("the pass was given what it takes");
        Ok(Arc::new(Pass::run(&mut self.clone(), input, context)?))
    }
}
