//! Mistakes in register allocators and frame layouts. Most show only in a later pass's output, if
//! nothing holds them to the machine's conventions.

use rungs::fuzz::Problem;
use rungs::passes::FramePart::{Origin, Parameters, Reserved};
use rungs::passes::optimise::{Allocate, Registers};
use rungs::passes::quads::{Stmt, Value};
use rungs::passes::{Convention, FrameLayout, Frames};
use rungs::targets::{pm, tm, um};
use rungs::{AnyChain, Compiler};

use super::PROGRAMS;

/// Puts `wrong` in place of a pass in a target's whole chain of `-O`, and fuzzes that. What is said
/// of the pass must hold `cause`.
#[track_caller]
fn caught(target: &str, pass: &str, wrong: impl Into<AnyChain>, cause: &str) {
    let wrong = wrong.into();
    let compiler = Compiler::standard()
        .edit_target_optimising(target, |chain| chain.replace(pass, wrong.clone()));
    let fuzzer = compiler.unwrap().optimising_fuzzer().on(target).language("csc488");
    let found =
        fuzzer.count(PROGRAMS).run(&|_| {}).unwrap().found.expect("the mistake goes unseen");
    let Problem::Fault(shrunk) = &found.problem else { panic!("{found}") };
    let (stage, fault) = shrunk.report.blamed().unwrap();
    assert!(stage.pass.name() == pass && fault.to_string().contains(cause), "{found}");
}

#[test]
fn a_value_that_stays_in_its_register_across_a_call() {
    let registers = Registers { spoils: |_| false, ..tm::REGISTERS };
    caught("tm", "allocate", Allocate(registers), "was spoiled by the call at");
}

#[test]
fn a_value_that_stays_in_its_register_across_a_runtime_routine() {
    let spoils =
        |stmt: &Stmt| stmt.call().is_some() || matches!(stmt, Stmt::Set(_, Value::Read(_)));
    caught(
        "um",
        "allocate",
        Allocate(Registers { spoils, ..um::REGISTERS }),
        "was spoiled by the write at",
    );
}

#[test]
fn a_frame_pointer_that_is_handed_out_though_there_are_calls() {
    let registers = Registers { free: &[6, 1, 2, 3], free_without_calls: &[], ..tm::REGISTERS };
    caught("tm", "allocate", Allocate(registers), "`$r6` is not free");
}

#[test]
fn a_frame_without_room_for_its_dynamic_link() {
    let parts = &[Origin(1), Reserved("return address"), Reserved("static link"), Parameters];
    let frames = Frames { routine: Convention { parts, zeroed: false }, ..tm::FRAMES };
    caught(
        "tm",
        "frame-layout",
        FrameLayout::new(frames),
        "must reserve offset 3 for the dynamic link",
    );
}

#[test]
fn a_frame_that_counts_on_zeros_which_the_machine_does_not_give() {
    let frames =
        Frames { routine: Convention { zeroed: true, ..um::FRAMES.routine }, ..um::FRAMES };
    caught("um", "frame-layout", FrameLayout::new(frames), "starts dirty");
}

#[test]
fn parameters_on_the_wrong_side_of_the_links() {
    let parts = &[
        Reserved("result"),
        Reserved("return address"),
        Reserved("saved display entry"),
        Origin(0),
        Parameters,
    ];
    let frames = Frames { routine: Convention { parts, zeroed: true }, ..pm::FRAMES };
    caught("pm", "frame-layout", FrameLayout::new(frames), "must reserve offset");
}
