//! The standard compiler, with only three of TM's registers to hand out.

use std::process::ExitCode;

use rungs::passes::optimise::{Allocate, Registers};
use rungs::prelude::*;
use rungs::targets::tm::REGISTERS;

const THREE: Registers = Registers { free: &[1, 2, 3], free_without_calls: &[], ..REGISTERS };

fn compiler() -> Compiler {
    Compiler::standard()
        .edit_target_optimising("tm", |chain| chain.replace("allocate", Allocate(THREE)))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

pub fn main() -> ExitCode {
    compiler().main()
}

#[test]
fn three_registers_are_enough_for_random_programs() {
    compiler().optimising_fuzzer().on("tm").count(30).assert_agrees();
}
