//! Gives every operation a statement of its own, and every value in between a temporary.
//!
//! ```text
//! %x := %a * %a + 1   =>   %t.1 := %a * %a
//!                          %x := %t.1 + 1
//! ```
//!
//! Then an optimisation need never look inside an expression, and the order of everything is plain.

use rungs_framework::{Context, Diagnostic, Pass, pass};

use crate::ir::promoted;
use crate::quads::Program;

/// The pass `three-address`.
#[derive(Clone)]
pub struct ThreeAddress;

/// Gives every operation a statement of its own.
#[pass("three-address")]
impl ThreeAddress {
    fn run(&mut self, tree: &promoted::Tree, _: &Context) -> Result<Program, Diagnostic> {
        Ok(tree.into())
    }
}
