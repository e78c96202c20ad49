//! The standard compiler, with the pass `escapes`.

mod escapes;

use std::process::ExitCode;

use rungs::prelude::*;

fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("frame-layout", escapes::Escapes))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

pub fn main() -> ExitCode {
    compiler().main()
}
