//! Passes, in order.

use std::any::TypeId;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::{AnyPass, Assumption, Diagnostic, Input, Ir, Pass, Source, look_ahead};

/// Passes that fit together, and so turn an `I` into an `O`.
pub struct Chain<I, O> {
    passes: Vec<AnyPass>,
    types: PhantomData<fn(I) -> O>,
}

impl<I: Input, O: Ir> Chain<I, O> {
    /// A chain of one pass.
    pub fn new(first: impl Pass<Input = I, Output = O> + Clone + Send + Sync + 'static) -> Self {
        Self { passes: vec![AnyPass::new(first)], types: PhantomData }
    }

    /// Adds a pass, which must take what the chain gives so far.
    pub fn then<P>(self, next: P) -> Chain<I, P::Output>
    where
        P: Pass<Input = O> + Clone + Send + Sync + 'static,
    {
        self.followed_by(Chain::new(next))
    }

    /// States what the last pass takes for granted. `check` holds the passes before it to that,
    /// for as long as that pass is not replaced.
    pub fn assuming(mut self, assumption: impl Assumption) -> Self {
        let last = self.passes.last_mut().expect("a chain has a pass");
        last.assumes.push(Arc::new(assumption));
        self
    }

    /// Adds the passes of another chain.
    pub fn followed_by<Last>(mut self, rest: Chain<O, Last>) -> Chain<I, Last> {
        self.passes.extend(rest.passes);
        Chain { passes: self.passes, types: PhantomData }
    }
}

impl<I, O> Clone for Chain<I, O> {
    fn clone(&self) -> Self {
        Self { passes: self.passes.clone(), types: PhantomData }
    }
}

/// A chain whose types have been put away, so that it can be chosen and edited by name while the
/// command runs. Each edit checks that the passes still fit.
#[derive(Clone)]
pub struct AnyChain {
    passes: Vec<AnyPass>,
}

impl<I, O> From<Chain<I, O>> for AnyChain {
    fn from(chain: Chain<I, O>) -> Self {
        Self::new(chain.passes)
    }
}

impl AnyChain {
    /// The passes, in order.
    pub fn passes(&self) -> &[AnyPass] {
        &self.passes
    }

    /// Where the pass of this name stands.
    pub fn position(&self, name: &str) -> Result<usize, Diagnostic> {
        let names = self.passes.iter().map(AnyPass::name);
        names.clone().position(|known| known == name).ok_or_else(|| {
            let all = format!("its passes are {}", names.clone().collect::<Vec<_>>().join(", "));
            let error = Diagnostic::error("usage", format!("this chain has no pass `{name}`"));
            error.help(all).suggest(name, names)
        })
    }

    /// The first `count` passes, and any later ones up to the last that checks the program.
    pub fn up_to(&self, count: usize) -> Self {
        let checked = self.passes.iter().rposition(AnyPass::checks).map_or(0, |last| last + 1);
        let mut passes: Vec<_> = self.passes.iter().take(count.max(checked)).cloned().collect();
        if let Some(last) = passes.last_mut() {
            last.owes_beyond = last.owes.clone();
        }
        Self { passes }
    }

    /// This chain as far as the pass called `name`, as under `--stop-after`.
    ///
    /// Later passes that check the program still refuse it, if they can be reached. One that is
    /// unwritten or wrong does not matter.
    pub fn stop_after(&self, name: &str) -> Result<Self, Diagnostic> {
        let last = self.position(name)?;
        let Self { mut passes } = self.up_to(last + 1);
        let ahead = passes.split_off(last + 1);
        if !ahead.is_empty() {
            passes[last] = look_ahead::after(&passes[last], ahead);
            passes[0].leaves_checks_to_verifier = true;
        }
        Ok(Self { passes })
    }

    /// This chain as a whole ladder. That need have no pass that checks, so what the verifier finds
    /// in its first rung is a mistake in the program.
    #[doc(hidden)]
    pub fn as_ladder(&self) -> Result<Self, Diagnostic> {
        let mut passes = self.passes.clone();
        let first = passes.first_mut().filter(|first| first.takes.id == TypeId::of::<Source>());
        let unrooted = || Diagnostic::error("usage", "a ladder's first pass must take source text");
        first.ok_or_else(unrooted)?.leaves_checks_to_verifier = true;
        Self::checked(passes)
    }

    /// This chain with each pass wrapped by [`AnyPass::wrapped_in`], which is no edit.
    #[doc(hidden)]
    pub fn wrapping(&self, wrap: impl Fn(&AnyPass) -> AnyPass) -> Self {
        Self { passes: self.passes.iter().map(wrap).collect() }
    }

    /// This chain, and then `rest`.
    pub fn followed_by(&self, rest: &Self) -> Result<Self, Diagnostic> {
        Self::checked([&self.passes[..], &rest.passes].concat())
    }

    /// This chain with more passes after the one called `name`.
    pub fn insert_after(&self, name: &str, new: impl Into<Self>) -> Result<Self, Diagnostic> {
        let (before, after) = self.passes.split_at(self.position(name)? + 1);
        Self::checked([before, &new.into().instead_of(&[]), after].concat())
    }

    /// This chain with more passes before the one called `name`.
    pub fn insert_before(&self, name: &str, new: impl Into<Self>) -> Result<Self, Diagnostic> {
        let (before, after) = self.passes.split_at(self.position(name)?);
        Self::checked([before, &new.into().instead_of(&[]), after].concat())
    }

    /// This chain with other passes in place of the one called `name`.
    pub fn replace(&self, name: &str, new: impl Into<Self>) -> Result<Self, Diagnostic> {
        let (before, after) = self.passes.split_at(self.position(name)?);
        Self::checked([before, &new.into().instead_of(after[0].unedited()), &after[1..]].concat())
    }

    /// This chain without the pass called `name`.
    pub fn remove(&self, name: &str) -> Result<Self, Diagnostic> {
        self.replace(name, Self { passes: Vec::new() })
    }

    /// This chain with `new` in place of each round of the pass called `name` that it fits, if it
    /// fits any.
    #[doc(hidden)]
    pub fn with_written(&self, name: &str, new: &AnyPass) -> Option<Self> {
        let written = |old: &AnyPass| {
            (AnyPass::first_round(old.name()) == name).then(|| old.written_anew(new)).flatten()
        };
        let passes = self.passes.iter().map(|old| written(old).unwrap_or_else(|| old.clone()));
        self.passes.iter().find_map(written).map(|_| Self::new(passes.collect()))
    }

    /// This chain with the standard passes back in place of all written ones but these.
    #[doc(hidden)]
    pub fn with_only(&self, names: &[&str]) -> Self {
        let passes = self.passes.iter().flat_map(|pass| match pass.written_as() {
            Some(name) if !names.contains(&name) => pass.unedited(),
            _ => std::slice::from_ref(pass),
        });
        Self::new(passes.cloned().collect())
    }

    /// Whether a student has written any of its passes anew.
    #[doc(hidden)]
    pub fn has_written(&self) -> bool {
        self.passes.iter().any(|pass| pass.written_as().is_some())
    }

    fn checked(passes: Vec<AnyPass>) -> Result<Self, Diagnostic> {
        let misfit = |message: String| Err(Diagnostic::error("usage", message));
        for (position, pass) in passes.iter().enumerate().skip(1) {
            let (name, before) = (pass.name(), &passes[position - 1]);
            if before.gives.id != pass.takes.id {
                let (giver, given, taken) = (before.name(), before.ir(), (pass.takes.title)());
                return misfit(format!("`{giver}` gives `{given}`, but `{name}` takes `{taken}`"));
            }
            if passes[..position].iter().any(|earlier| earlier.name() == name) {
                return misfit(format!("two passes of this chain are called `{name}`"));
            }
        }
        Ok(Self::new(passes))
    }

    /// Tells each pass what those after it firmly assume.
    fn new(mut passes: Vec<AnyPass>) -> Self {
        let mut owed = Vec::new();
        for pass in passes.iter_mut().rev() {
            owed.extend(pass.owes_beyond.iter().cloned());
            pass.owes = owed.clone();
            owed.extend(pass.assumes.iter().filter(|it| it.is_firm()).cloned());
        }
        Self { passes }
    }

    /// Its passes, which an edit puts in place of `old`.
    fn instead_of(mut self, mut old: &[AnyPass]) -> Vec<AnyPass> {
        for pass in &mut self.passes {
            pass.instead_of = Some(std::mem::take(&mut old).to_vec());
        }
        self.passes
    }
}

impl<P: Pass + Clone + Send + Sync + 'static> From<P> for AnyChain {
    fn from(pass: P) -> Self {
        Chain::new(pass).into()
    }
}

impl From<AnyPass> for AnyChain {
    fn from(pass: AnyPass) -> Self {
        Self { passes: vec![pass] }
    }
}
