//! The standard compiler, with only two of TM's registers to hand out.

use std::process::ExitCode;

use rungs::passes::optimise::{Allocate, Registers};
use rungs::prelude::*;
use rungs::targets::tm::REGISTERS;

const TWO: Registers = Registers { free: &[1, 2], free_without_calls: &[], ..REGISTERS };

fn compiler() -> Compiler {
    Compiler::standard()
        .edit_target_optimising("tm", |chain| chain.replace("allocate", Allocate(TWO)))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

fn main() -> ExitCode {
    compiler().main()
}

#[test]
fn two_registers_are_enough_for_random_programs() {
    compiler().optimising_fuzzer().on("tm").count(30).assert_agrees();
}
