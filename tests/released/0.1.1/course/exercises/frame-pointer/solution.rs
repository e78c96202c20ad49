//! Has each function make a frame that is reached from `%rsp`, and take it down again.

use rungs::machines::x86::BinaryOp::{Add, Cmp, Mov, Sub};
use rungs::machines::x86::Instruction::{self, Call, Conclusion, Jump, JumpIf, Plain, TailJump};
use rungs::machines::x86::Register::{self, R12, R13, R14, R15, Rax, Rbp, Rbx, Rsp};
use rungs::machines::x86::{Callee, Condition, Line, Operand, PlainOp, Program};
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
                TailJump(Callee::Indirect(address)) => {
                    let jump = Jump(Callee::Indirect(Rax.into()));
                    [vec![Mov.q(address, Rax)], frame.conclusion(), vec![jump]].concat()
                }
                TailJump(label) => [frame.conclusion(), vec![Jump(label)]].concat(),
                other => vec![other],
            });
            program.push(Line::Label(function.name), function.span);
            frame.prelude().into_iter().for_each(|it| program.push(it, function.span));
            program.lines.extend(function.code);
        }
        Ok(program)
    }
}

/// What one function keeps: from `%rsp` up, the saved registers, any padding, and the slots.
struct Frame {
    saved: Vec<(Register, Operand)>,
    bytes: i64,
    root_bytes: i64,
}

impl Frame {
    fn of(function: &Function) -> Self {
        let operands = || function.instructions().flat_map(Instruction::operands);
        let is_used = |&register: &Register| operands().any(|it| it == register.into());
        let slots = (0..).step_by(8).map(|offset| Operand::at(offset, Rsp));
        let saved: Vec<_> = [Rbx, R12, R13, R14].into_iter().filter(is_used).zip(slots).collect();

        let mut bytes = i64::from(function.stack_bytes) + 8 * saved.len() as i64;
        if bytes % 16 == 0 && function.instructions().any(|it| matches!(it, Call(_))) {
            bytes += 8;
        }
        Self { saved, bytes, root_bytes: 8 * i64::from(function.root_slots) }
    }

    fn prelude(&self) -> Vec<Instruction> {
        let mut code = Vec::from_iter((self.bytes > 0).then(|| Sub.q(self.bytes, Rsp)));
        code.extend((self.root_bytes > 0).then(|| Add.q(self.root_bytes, R15)));
        if !code.is_empty() {
            code.extend([Cmp.q(R15, Rsp), JumpIf(Condition::Be, "trap_stack".into())]);
        }
        code.extend(self.saved.iter().map(|&(register, slot)| Mov.q(register, slot)));
        code.extend((-self.root_bytes..0).step_by(8).map(|it| Mov.q(0, Operand::at(it, R15))));
        code
    }

    fn conclusion(&self) -> Vec<Instruction> {
        let mut code: Vec<_> = self.saved.iter().map(|&(it, slot)| Mov.q(slot, it)).collect();
        code.extend((self.root_bytes > 0).then(|| Sub.q(self.root_bytes, R15)));
        code.extend((self.bytes > 0).then(|| Add.q(self.bytes, Rsp)));
        code
    }

    /// The same instruction, with each slot counted from `%rsp`.
    fn rebase(&self, mut instruction: Instruction) -> Instruction {
        for operand in instruction.operands_mut() {
            if let Operand::Memory(slot) = *operand
                && slot.base == Rbp.into()
            {
                *operand = Operand::at(slot.displacement + self.bytes, Rsp);
            }
        }
        instruction
    }
}
