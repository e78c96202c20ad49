//! The standard compiler, with the pass `zero`.

mod zero;

use std::process::ExitCode;

use rungs::prelude::*;

fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("booleans", zero::Zero))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

pub fn main() -> ExitCode {
    compiler().main()
}
