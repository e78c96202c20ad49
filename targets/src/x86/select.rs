//! Chooses x86 instructions for the blocks of `flatten`.
//!
//! ```text
//! write x[0:0] + 1   =>   movq main.frame(%rip), t.2
//!                         movq t.2, t.1
//!                         addq $1, t.1
//!                         movq t.1, %rdi
//!                         callq print_line
//! ```
//!
//! An instruction does one operation. So the expressions are split into three-address code, and
//! from there on the work is the same as under `-O`.

use rungs_framework::{Context, Diagnostic, Pass, pass};
use rungs_passes::ir::flat;

use super::{Draft, SelectQuads, Selected};

/// The pass `select` for x86.
#[derive(Clone)]
pub struct Select;

/// Chooses x86 instructions, whose operands are still variables.
#[pass("select")]
impl Select {
    fn run(&mut self, tree: &flat::Tree, context: &Context) -> Result<Draft<Selected>, Diagnostic> {
        SelectQuads.run(&tree.into(), context)
    }
}
