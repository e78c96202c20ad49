//! Passes, in order.

use std::marker::PhantomData;

use crate::{Diagnostic, Input, Ir, Pass, Step};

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

impl<I, O> Clone for Chain<I, O> {
    fn clone(&self) -> Self {
        Self { steps: self.steps.clone(), types: PhantomData }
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

    /// The first `count` passes, and any later ones up to the last that checks the program.
    pub fn up_to(&self, count: usize) -> Self {
        let checked = self.steps.iter().rposition(Step::checks).map_or(0, |last| last + 1);
        Self { steps: self.steps.iter().take(count.max(checked)).cloned().collect() }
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

    /// This ladder with more passes before the one called `name`.
    pub fn insert_before(&self, name: &str, new: impl Into<Self>) -> Result<Self, Diagnostic> {
        let (before, after) = self.steps.split_at(self.position(name)?);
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
            if before.gives.id != step.takes.id {
                let (giver, given, taken) = (before.name(), before.ir(), (step.takes.title)());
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

impl From<Step> for Ladder {
    fn from(step: Step) -> Self {
        Self { steps: vec![step] }
    }
}
