//! S-UM and UM.

use crate::Compiler;

pub fn add(compiler: Compiler) -> Compiler {
    compiler
}
