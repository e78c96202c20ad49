//! The standard compiler, with the pass `constants` in the chains of `-O`.

mod constants;
mod reaching;

use std::process::ExitCode;

use rungs::prelude::*;

fn compiler() -> Compiler {
    Compiler::standard()
        .edit_optimising(|chain| chain.insert_after("three-address", constants::constants()))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

pub fn main() -> ExitCode {
    compiler().main()
}

#[test]
fn random_programs_keep_their_meaning() {
    compiler().optimising_fuzzer().count(50).assert_agrees();
}
