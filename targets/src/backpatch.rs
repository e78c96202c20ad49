//! Turns labels into addresses, in one pass over the code.
//!
//! ```text
//!     JEQ 0,skip          1:  OUT 0,0,0
//!     OUT 0,0,0     =>    0:  JEQ 0,1(7)
//! skip:
//! ```
//!
//! A jump backward knows its target. A jump forward waits until its label comes, and is then
//! patched. It is written only at that moment, so the code is out of order, as the original TINY
//! compiler's is.

use std::marker::PhantomData;

use foldhash::HashMap;
use rungs_framework::{Context, Diagnostic, Name, Pass, pass};
use rungs_machines::{Assembly, Code, Entry, Line};

use crate::Runtime;

/// The pass `backpatch`, for the machine whose instructions are `I`.
#[derive(Clone)]
pub struct Backpatch<I> {
    sorted: bool,
    machine: PhantomData<I>,
}

#[allow(dead_code, reason = "a student's copy is for one machine, which wants one order")]
impl<I> Backpatch<I> {
    /// Writes each instruction as soon as it is complete.
    pub fn as_completed() -> Self {
        Self { sorted: false, machine: PhantomData }
    }

    /// Writes the instructions in the order of their addresses.
    pub fn in_order() -> Self {
        Self { sorted: true, machine: PhantomData }
    }
}

/// Gives each instruction an address, and patches each jump once its label is known.
#[pass("backpatch")]
impl<I: Runtime> Backpatch<I> {
    fn run(&mut self, assembly: &Assembly<I>, context: &Context) -> Result<Code<I>, Diagnostic> {
        let mut known: HashMap<Name, usize> = HashMap::default();
        let mut waiting: HashMap<Name, Vec<(usize, Entry<I>)>> = HashMap::default();
        let mut written = Vec::with_capacity(assembly.lines.len());
        let patched = |(here, mut entry): (usize, Entry<I>), there: usize| {
            entry.instruction.patch(here, there);
            (here, entry)
        };
        for (here, line) in assembly.addressed() {
            match line {
                Line::Label(label) => {
                    known.insert(*label, here);
                    written.extend(
                        waiting.remove(label).into_iter().flatten().map(|jump| patched(jump, here)),
                    );
                }
                Line::Entry(entry) => match entry.instruction.label() {
                    None => written.push((here, entry.clone())),
                    Some(label) => match known.get(&label) {
                        Some(&there) => written.push(patched((here, entry.clone()), there)),
                        None => waiting.entry(label).or_default().push((here, entry.clone())),
                    },
                },
            }
        }
        assert!(waiting.is_empty(), "jumps still wait for {:?}", waiting.keys());

        if self.sorted {
            written.sort_by_key(|&(address, _)| address);
        }
        let code = Code::new(assembly.notes, written);
        I::check_size(&code, context);
        Ok(code)
    }
}
