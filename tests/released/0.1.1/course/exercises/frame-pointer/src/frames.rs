//! Has each function make a frame that is reached from `%rsp`, and take it down again.

use rungs::machines::x86::Instruction::{self, Conclusion, Jump, Plain, TailJump};
use rungs::machines::x86::{Line, PlainOp, Program};
use rungs::prelude::*;
use rungs::targets::x86::{Draft, Function, Patched};

#[derive(Clone)]
pub struct PreludeAndConclusion;

/// Has each function make its frame, without a frame pointer.
#[pass("prelude-and-conclusion")]
impl PreludeAndConclusion {
    fn run(&mut self, draft: &Draft<Patched>, _: &Context) -> Result<Program, Diagnostic> {
        let mut program = Program::default();
        program.lines = draft.head.clone();
        for mut function in draft.functions.clone() {
            let frame = Frame::of(&function);
            function.replace(|instruction| match frame.rebase(instruction) {
                Conclusion => [frame.conclusion(), vec![Plain(PlainOp::Ret)]].concat(),
                TailJump(callee) => [frame.conclusion(), vec![Jump(callee)]].concat(),
                other => vec![other],
            });
            program.push(Line::Label(function.name), function.span);
            frame.prelude().into_iter().for_each(|it| program.push(it, function.span));
            program.lines.extend(function.code);
        }
        Ok(program)
    }
}

/// What one function keeps.
struct Frame {}

impl Frame {
    fn of(_function: &Function) -> Self {
        // TODO: Look at its `stack_bytes`, its `root_slots` and its `instructions()`.
        Self {}
    }

    fn prelude(&self) -> Vec<Instruction> {
        // TODO: `BinaryOp::Sub.q(8, Register::Rsp)` is `subq $8, %rsp`.
        Vec::new()
    }

    fn conclusion(&self) -> Vec<Instruction> {
        Vec::new()
    }

    /// The same instruction, with each slot counted from `%rsp`.
    fn rebase(&self, instruction: Instruction) -> Instruction {
        // TODO: Go through its `operands_mut()`. `Operand::at(8, Register::Rsp)` is `8(%rsp)`.
        instruction
    }
}
