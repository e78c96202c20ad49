//! Makes a program whole: adds the start-up code, and each part of the runtime that it names.
//!
//! ```text
//!                              _start:  …
//! main:                        main:
//!     callq read_int    =>         callq read_int
//!                              read_int:  …
//! ```
//!
//! One part may name another. A part that nothing names is left out.

use foldhash::HashSet;
use rungs_framework::{Context, Diagnostic, Name, Pass, Span, pass};
use rungs_machines::x86::{Line, Program, Section};

use super::Executable;
use super::labels::{defined, named};
use super::runtime::{PARTS, START};

/// The pass `link` for x86.
#[derive(Clone)]
pub struct Link;

/// Adds the start-up code, and the parts of the runtime that the program uses.
#[pass("link")]
impl Link {
    fn run(&mut self, object: &Program, _: &Context) -> Result<Executable, Diagnostic> {
        let mut parts = vec![&*START, object];
        let mut known: HashSet<Name> = parts.iter().flat_map(|part| defined(part)).collect();
        let mut wanted: Vec<Name> = parts.iter().flat_map(|part| named(part)).collect();
        while let Some(label) = wanted.pop() {
            if known.insert(label)
                && let Some(part) = PARTS.iter().find(|part| defined(part).any(|it| it == label))
            {
                known.extend(defined(part));
                wanted.extend(named(part));
                parts.push(part);
            }
        }

        let mut whole = Program::default();
        for part in parts {
            whole.lines.extend_from_slice(&part.lines);
            whole.push(Line::Comment(String::new()), Span::NONE);
        }
        whole.push(Line::Section(Section::StackNote), Span::NONE);
        Ok(Executable(whole))
    }
}
