//! What is left of backpatching where the assembler gives the labels their addresses.
//!
//! ```text
//!     jge else.1               jge else.1
//! then.1:               =>     addq $1, %rcx
//!     addq $1, %rcx
//! ```

use foldhash::HashSet;
use rungs_framework::{Context, Diagnostic, Name, Pass, pass};
use rungs_machines::x86::{Line, Section};

use super::Executable;
use super::labels::named;

/// The pass `backpatch` for x86.
#[derive(Clone)]
pub struct Backpatch;

/// Drops the labels that no instruction names, and leaves the others to the assembler.
#[pass("backpatch")]
impl Backpatch {
    fn run(&mut self, whole: &Executable, _: &Context) -> Result<Executable, Diagnostic> {
        let named: HashSet<Name> = named(&whole.0).collect();
        let (mut program, mut section) = (whole.0.clone(), Section::Text);
        program.lines.retain(|(line, _)| match line {
            Line::Label(label) => section != Section::Text || named.contains(label),
            Line::Section(next) => {
                section = *next;
                true
            }
            _ => true,
        });
        Ok(Executable(program))
    }
}
