//! CSC488 and PM.

use crate::Compiler;

pub fn add(compiler: Compiler) -> Compiler {
    compiler
}
