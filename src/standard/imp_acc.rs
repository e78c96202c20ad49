//! Imp and ACC.

use crate::Compiler;

pub fn add(compiler: Compiler) -> Compiler {
    compiler
}
