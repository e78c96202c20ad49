//! Makes a program whole: the start-up code before it, and after it the routines that it names.
//!
//! ```text
//!                                 runtime.start:  …
//! main:                           main:
//!     LDA 7,runtime.compare  =>       LDA 7,runtime.compare
//!                                 runtime.compare:  …
//! ```
//!
//! One routine may name another. A routine that nothing names is left out.

use std::marker::PhantomData;

use rungs_framework::{Context, Diagnostic, Pass, Span};
use rungs_machines::{Assembly, Entry, Line};

use crate::{Object, Routine, Runtime};

/// The pass `link`, for the machine whose instructions are `I`.
#[derive(Clone)]
pub struct Link<I>(PhantomData<I>);

impl<I: Runtime> Pass for Link<I> {
    type Input = Object<I>;
    type Output = Assembly<I>;

    fn name(&self) -> &str {
        "link"
    }

    fn summary(&self) -> &str {
        "Adds the start-up code, and the runtime routines that the program uses."
    }

    fn run(&mut self, Object(object): &Object<I>, _: &Context) -> Result<Assembly<I>, Diagnostic> {
        let mut lines: Vec<Line<I>> = I::START.iter().flat_map(Routine::lines).collect();
        lines.extend(object.lines.iter().cloned());

        let mut unused: Vec<&Routine<I>> = I::ROUTINES.iter().collect();
        let mut scanned = 0;
        while let Some(line) = lines.get(scanned) {
            if let Line::Entry(Entry { instruction, .. }) = line
                && let Some(label) = instruction.label()
                && let Some(position) =
                    unused.iter().position(|routine| routine.name == label.as_str())
            {
                lines.extend(unused.remove(position).lines());
            }
            scanned += 1;
        }
        for routine in I::GENERATED.iter().filter(|routine| routine.is_named_in(object)) {
            let code = (routine.code)(object)?.into_iter();
            lines.push(Line::Label(routine.name.into()));
            lines.extend(code.map(|instruction| Line::Entry(Entry::new(instruction, Span::NONE))));
        }
        Ok(Assembly { notes: object.notes, lines })
    }
}

impl<I> Default for Link<I> {
    fn default() -> Self {
        Self(PhantomData)
    }
}
