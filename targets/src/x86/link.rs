//! Makes a program whole: adds the start-up code, and each part of the runtime that it names.
//!
//! ```text
//!                              _start:  …
//! main:                        main:
//!     callq read_int    =>         callq read_int
//!                              read_int:  …
//! ```
//!
//! One part may name another. A part that nothing names is left out. The program's own labels are
//! its own affair, so if the runtime has a `flush` too, the program's gets a new name.

use foldhash::HashSet;
use rungs_framework::{Context, Diagnostic, Name, Pass, Span, pass};
use rungs_machines::x86::{Line, Program, Section};

use super::Executable;
use super::labels::{avoiding, defined, named};
use super::runtime::{PARTS, START};

/// The pass `link` for x86.
#[derive(Clone)]
pub struct Link;

/// Adds the start-up code, and the parts of the runtime that the program uses.
#[pass("link")]
impl Link {
    fn run(&mut self, object: &Program, _: &Context) -> Result<Executable, Diagnostic> {
        let needed = parts_for(object);
        let taken = needed.iter().copied().chain([&*START]).flat_map(defined).collect();
        let object = avoiding(object, &taken);

        let mut whole = Program::default();
        for part in [&*START, &object].into_iter().chain(needed) {
            whole.lines.extend_from_slice(&part.lines);
            whole.push(Line::Comment(String::new()), Span::NONE);
        }
        whole.push(Line::Section(Section::StackNote), Span::NONE);
        Ok(Executable(whole))
    }
}

/// The parts that the start-up code or the program names, and those that they name in turn.
fn parts_for(object: &Program) -> Vec<&'static Program> {
    let own: HashSet<Name> = defined(object).collect();
    let foreign = named(object).filter(|label| !own.contains(label));
    let mut wanted: Vec<Name> = named(&START).chain(foreign).collect();
    let (mut parts, mut known) = (Vec::new(), HashSet::from_iter(defined(&START)));
    while let Some(label) = wanted.pop() {
        if known.insert(label)
            && let Some(part) = PARTS.iter().find(|part| defined(part).any(|it| it == label))
        {
            known.extend(defined(part));
            wanted.extend(named(part));
            parts.push(part);
        }
    }
    parts
}
