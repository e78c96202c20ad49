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

use std::collections::VecDeque;
use std::marker::PhantomData;

use foldhash::HashMap;
use rungs_framework::{Context, Diagnostic, Name, Pass, Span, pass};
use rungs_machines::{Assembly, Entry, Line};

use crate::{Object, Routine, Runtime};

/// The pass `link`, for the machine whose instructions are `I`.
#[derive(Clone)]
pub struct Link<I>(PhantomData<I>);

/// Adds the start-up code, and the runtime routines that the program uses.
#[pass("link")]
impl<I: Runtime> Link<I> {
    fn run(&mut self, Object(object): &Object<I>, _: &Context) -> Result<Assembly<I>, Diagnostic> {
        let start: Vec<Line<I>> = I::START.iter().flat_map(Routine::lines).collect();
        let mut added = Vec::new();

        let mut unused: HashMap<Name, &Routine<I>> =
            I::ROUTINES.iter().map(|routine| (routine.name.into(), routine)).collect();
        let mut named: VecDeque<Name> =
            labels_named(&start).chain(labels_named(&object.lines)).collect();
        while let Some(label) = named.pop_front() {
            if let Some(routine) = unused.remove(&label) {
                let lines = routine.lines();
                named.extend(labels_named(&lines));
                added.extend(lines);
            }
        }
        for routine in I::GENERATED.iter().filter(|routine| routine.is_named_in(object)) {
            let code = (routine.code)(object)?.into_iter();
            added.push(Line::Label(routine.name.into()));
            added.extend(code.map(|instruction| Line::Entry(Entry::new(instruction, Span::NONE))));
        }
        Ok(Assembly { notes: object.notes, lines: [&start[..], &object.lines, &added].concat() })
    }
}

impl<I> Default for Link<I> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

fn labels_named<I: Runtime>(lines: &[Line<I>]) -> impl Iterator<Item = Name> {
    lines.iter().filter_map(|line| match line {
        Line::Entry(entry) => entry.instruction.label(),
        Line::Label(_) => None,
    })
}
