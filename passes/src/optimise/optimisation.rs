//! The shape that most passes of `-O` have.

use std::any::type_name_of_val;
use std::sync::Arc;

use rungs_framework::{Context, Diagnostic, Names, Pass, Word, roll};

use crate::quads::{Program, Routine};

/// A pass that changes three-address code in place.
#[derive(Clone)]
pub struct Optimisation {
    name: String,
    summary: &'static str,
    change: Arc<Change>,
    /// The path of the function that does the work.
    origin: &'static str,
}

type Change = dyn Fn(&mut Program, Word) + Send + Sync;

/// What an optimisation has to hand besides the routine.
#[non_exhaustive]
pub struct Tools<'a> {
    /// The target's integers.
    pub word: Word,
    /// A supply of new labels and names.
    pub names: &'a mut Names,
}

impl Optimisation {
    /// A pass that changes each routine by itself.
    pub fn new(
        name: &str,
        summary: &'static str,
        change: impl Fn(&mut Routine, Tools) + Send + Sync + 'static,
    ) -> Self {
        let origin = type_name_of_val(&change);
        let each = move |Program { routines, names, .. }: &mut Program, word| {
            routines.iter_mut().for_each(|routine| change(routine, Tools { word, names }));
        };
        Self { origin, ..Self::of_program(name, summary, each) }
    }

    /// A pass that needs to see the whole program.
    pub fn of_program(
        name: &str,
        summary: &'static str,
        change: impl Fn(&mut Program, Word) + Send + Sync + 'static,
    ) -> Self {
        let origin = type_name_of_val(&change);
        Self { name: name.to_owned(), summary, origin, change: Arc::new(change) }
    }

    /// The same pass for a later place in the chain, with the number of its round in its name.
    pub fn round(self, round: usize) -> Self {
        Self { name: format!("{}-{round}", self.name), ..self }
    }
}

impl Pass for Optimisation {
    type Input = Program;
    type Output = Program;

    fn name(&self) -> &str {
        &self.name
    }

    fn summary(&self) -> &str {
        self.summary
    }

    fn run(&mut self, program: &Program, context: &Context) -> Result<Program, Diagnostic> {
        roll::enter(self.origin);
        let mut program = program.clone();
        (self.change)(&mut program, context.word());
        Ok(program)
    }
}
