//! CSC488 and PM.

use rungs_passes::front::csc488;

use crate::{Chain, Compiler, FrontEnd};

pub fn add(compiler: Compiler) -> Compiler {
    compiler.with_front_end(FrontEnd::new("csc488", "488", "pm", Chain::new(csc488::Parse)))
}
