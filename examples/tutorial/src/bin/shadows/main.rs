//! The standard compiler, with the pass `shadows`.

mod shadows;

use std::process::ExitCode;

use rungs::passes::Resolve;
use rungs::prelude::*;

fn compiler() -> Compiler {
    let both = || Chain::new(shadows::Shadows::default()).then(Resolve::default());
    Compiler::standard()
        .edit(|chain| chain.replace("resolve", both()))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

fn main() -> ExitCode {
    compiler().main()
}
