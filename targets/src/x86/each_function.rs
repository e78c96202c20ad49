//! The shape that most passes on drafts have.

use std::any::type_name_of_val;
use std::marker::PhantomData;
use std::sync::Arc;

use rungs_framework::{Context, Diagnostic, Pass, roll};

use super::{Draft, Function, Stage};

/// A pass that changes each function of a [`Draft`] by itself.
#[derive(Clone)]
pub struct EachFunction<From, To> {
    name: &'static str,
    summary: &'static str,
    change: Arc<dyn Fn(&mut Function) + Send + Sync>,
    /// The path of that function.
    origin: &'static str,
    stages: PhantomData<(From, To)>,
}

impl<From: Stage, To: Stage> EachFunction<From, To> {
    /// The pass `name`.
    pub fn new(
        name: &'static str,
        summary: &'static str,
        change: impl Fn(&mut Function) + Send + Sync + 'static,
    ) -> Self {
        let origin = type_name_of_val(&change);
        Self { name, summary, change: Arc::new(change), origin, stages: PhantomData }
    }

    /// The same pass, for a chain in which its name is taken.
    pub fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Its output, which it never refuses to give.
    pub fn apply(&self, Draft { head, mut functions, .. }: Draft<From>) -> Draft<To> {
        roll::enter(self.origin);
        functions.iter_mut().for_each(&*self.change);
        Draft::new(head, functions)
    }
}

impl<From: Stage, To: Stage> Pass for EachFunction<From, To> {
    type Input = Draft<From>;
    type Output = Draft<To>;

    fn name(&self) -> &str {
        self.name
    }

    fn summary(&self) -> &str {
        self.summary
    }

    fn run(&mut self, draft: &Draft<From>, _: &Context) -> Result<Draft<To>, Diagnostic> {
        Ok(self.apply(draft.clone()))
    }
}
