//! The standard compiler, with the pass `shadows`.

mod shadows;

use std::process::ExitCode;

use rungs::prelude::*;

fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_before("resolve", shadows::Shadows::default()))
        .expect("the pass fits there")
}

pub fn main() -> ExitCode {
    compiler().main()
}
