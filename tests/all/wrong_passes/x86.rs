//! Mistakes in the back end of L_lambda.

use rungs::fuzz::Fuzzer;
use rungs::machines::x86::BinaryOp::{Add, Cmp, Lea, Mov, Sub};
use rungs::machines::x86::Instruction::{self, Binary};
use rungs::machines::x86::Register::{self, R10, R15, Rbp, Rbx, Rcx, Rdx, Rsp};
use rungs::machines::x86::{Address, Base, Line, Operand, Program, Variable};
use rungs::prelude::*;
use rungs::targets::x86::{Allocated, EachFunction, Framed, Function, Patched, Selected, Stage};
use rungs::{AnyChain, Variant};

use super::{found_and_blamed, just_past_planted};

/// Puts `planted` after a pass, and gives what `check` says of the program that `fuzz` finds.
#[track_caller]
fn caught(after: &str, planted: impl Into<AnyChain>) -> String {
    let mut route = Compiler::standard().ladder("lambda").unwrap().route(Variant::Plain).unwrap();
    route.chain = just_past_planted(&route.chain.insert_after(after, planted.into()).unwrap());
    found_and_blamed(Fuzzer::new([route]))
}

fn planted<S: Stage>(change: fn(&mut Function)) -> EachFunction<S, S> {
    EachFunction::new("planted", "Makes a mistake.", change)
}

fn each_operand(function: &mut Function, mut change: impl FnMut(&mut Operand)) {
    function.replace(|mut instruction| {
        instruction.operands_mut().for_each(&mut change);
        [instruction]
    });
}

fn each_variable(function: &mut Function, change: impl Fn(&mut Variable)) {
    each_operand(function, |operand| match operand {
        Operand::Variable(it) | Operand::Memory(Address { base: Base::Variable(it), .. }) => {
            change(it)
        }
        _ => {}
    });
}

fn rename(function: &mut Function, old: Register, new: Register) {
    each_operand(function, |operand| match operand {
        Operand::Register(it) | Operand::Memory(Address { base: Base::Register(it), .. })
            if *it == old =>
        {
            *it = new;
        }
        _ => {}
    });
}

/// Replaces or drops instructions, once the preludes have been written.
#[derive(Clone)]
struct Edit(fn(Instruction) -> Option<Instruction>);

impl Pass for Edit {
    type Input = Program;
    type Output = Program;

    fn name(&self) -> &str {
        "planted"
    }

    fn summary(&self) -> &str {
        "Makes a mistake."
    }

    fn run(&mut self, program: &Program, _: &Context) -> Result<Program, Diagnostic> {
        let mut program = program.clone();
        program.lines.retain_mut(|(line, _)| match line {
            Line::Instruction(old) => self.0(*old).map(|new| *old = new).is_some(),
            _ => true,
        });
        Ok(program)
    }
}

fn is_slot(operand: Operand, of: Register) -> bool {
    matches!(operand, Operand::Memory(address) if address.base == of.into())
}

#[test]
fn a_comparison_with_its_operands_in_the_order_of_the_source() {
    let swap = planted::<Selected>(|function| {
        function.replace(|instruction| match instruction {
            Binary(Cmp, _, right, left) if !right.is_memory() => [Cmp.q(left, right)],
            other => [other],
        });
    });
    caught("select-instructions", swap);
}

#[test]
fn a_header_that_marks_no_pointers() {
    let unmark = planted::<Selected>(|function| {
        function.replace(|instruction| match instruction {
            Binary(Mov, _, Operand::Immediate(header), to @ Operand::Memory(at))
                if at.displacement == 0 =>
            {
                [Mov.q(header & !(((1 << 50) - 1) << 7), to)]
            }
            other => [other],
        });
    });
    assert!(caught("select-instructions", unmark).contains("stale pointer"));
}

#[test]
fn a_code_address_taken_for_a_root() {
    let mark = planted::<Selected>(|function| {
        let addresses = function.instructions().filter_map(|instruction| match instruction {
            Binary(Lea, _, _, to) => to.variable(),
            _ => None,
        });
        let addresses: Vec<Variable> = addresses.collect();
        each_variable(function, |it| it.is_pointer |= addresses.contains(it));
    });
    assert!(caught("select-instructions", mark).contains("promises a pointer"));
}

#[test]
fn a_pointer_missing_from_the_root_stack() {
    let forget =
        planted::<Allocated>(|function| each_variable(function, |it| it.is_pointer = false));
    assert!(caught("allocate-registers", forget).contains("stale pointer"));
}

#[test]
fn a_caller_saved_register_kept_across_a_call() {
    let spoiled = planted::<Allocated>(|function| rename(function, Rbx, R10));
    assert!(caught("allocate-registers", spoiled).contains("%r10"));
}

#[test]
fn two_variables_that_interfere_in_one_register() {
    caught("allocate-registers", planted::<Allocated>(|function| rename(function, Rdx, Rcx)));
}

#[test]
fn a_root_slot_too_few() {
    let short = planted::<Framed>(|function| function.root_slots -= function.root_slots.min(1));
    caught("frame-layout", short);
}

#[test]
fn a_wide_immediate_left_unpatched() {
    let unpatch = planted::<Patched>(|function| {
        function.replace(|instruction| match instruction {
            Binary(Mov, _, wide @ Operand::Immediate(0x8000_0000..), to) => {
                vec![Mov.q(0, to), Add.q(wide, to)]
            }
            other => vec![other],
        });
    });
    assert!(caught("patch-instructions", unpatch).contains("cannot be encoded"));
}

#[test]
fn a_misaligned_stack() {
    let misalign = Edit(|instruction| match instruction {
        Binary(Sub, _, Operand::Immediate(bytes), Operand::Register(Rsp)) => {
            Some(Sub.q(bytes + 8, Rsp))
        }
        other => Some(other),
    });
    assert!(caught("prelude-and-conclusion", misalign).contains("multiple of 16"));
}

#[test]
fn a_callee_saved_register_left_changed() {
    let forget = Edit(|instruction| match instruction {
        Binary(Mov, _, slot, Operand::Register(Rbx)) if is_slot(slot, Rbp) => None,
        other => Some(other),
    });
    assert!(caught("prelude-and-conclusion", forget).contains("%rbx"));
}

#[test]
fn root_slots_left_unset() {
    let forget = Edit(|instruction| match instruction {
        Binary(Mov, _, Operand::Immediate(0), slot) if is_slot(slot, R15) => None,
        other => Some(other),
    });
    assert!(caught("prelude-and-conclusion", forget).contains("root"));
}

#[test]
fn a_tail_call_that_keeps_its_frame() {
    let call = planted::<Selected>(|function| {
        function.replace(|instruction| match instruction {
            Instruction::TailJump(callee) => {
                vec![Instruction::Call(callee), Instruction::Conclusion]
            }
            other => vec![other],
        });
    });
    // `closures.rs` has the fuzzer find and shrink this mistake, which takes long.
    let text = "(define (f [n : Integer]) : Integer (if (eq? n 0) 0 (f (- n 1)))) (f 100)";
    let mut route = Compiler::standard().ladder("lambda").unwrap().route(Variant::Plain).unwrap();
    route.chain = route.chain.insert_after("select-instructions", call).unwrap();
    let report = route.check(&Source::new("a.rkt", text), "").unwrap();
    assert_eq!(report.blamed_pass(), Some("planted"));
}
