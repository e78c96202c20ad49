//! The standard compiler, with the pass `prune`.

mod prune;

use std::process::ExitCode;

use rungs::prelude::*;

fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("flatten", prune::Prune))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

pub fn main() -> ExitCode {
    compiler().main()
}
