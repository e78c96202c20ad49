//! Has each function make its frame, and take it down before it returns or jumps to another.
//!
//! ```text
//! prelude $8, $1     =>   pushq %rbp                     high   return address
//!                         movq %rsp, %rbp                       the caller's %rbp   ← %rbp
//!                         subq $16, %rsp                        stack slots
//!                         addq $8, %r15                         saved registers
//!                         cmpq %r15, %rsp                       padding             ← %rsp
//!                         jbe trap_stack                         ↓
//!                         movq %rbx, -16(%rbp)                   ↑                  ← %r15
//!                         movq $0, -8(%r15)              low    root slots
//!
//! conclusion         =>   movq -16(%rbp), %rbx
//!                         subq $8, %r15
//!                         leave
//!                         retq
//! ```
//!
//! The two stacks grow towards each other, so one comparison guards both. Nothing is stored in the
//! frame before it. A root slot is zeroed since the collector may look at it before it is set.

use rungs_framework::{Context, Diagnostic, Pass, pass};
use rungs_machines::x86::BinaryOp::{Add, Cmp, Mov, Sub};
use rungs_machines::x86::Instruction::{
    self, Call, Conclusion, Jump, JumpIf, Plain, Push, TailJump,
};
use rungs_machines::x86::Register::{self, R15, Rax, Rbp, Rsp};
use rungs_machines::x86::{Callee, Condition, Operand, PlainOp, Program, Routine};

use super::draft::open;
use super::effects::Effects;
use super::frames::WORD_BYTES;
use super::{Draft, Function, Location, Patched};

/// What `%rsp` must be a multiple of at each call.
const ALIGNMENT: u64 = 16;

/// The pass `prelude-and-conclusion`.
#[derive(Clone)]
pub struct PreludeAndConclusion;

/// Has each function make its frame, and take it down before it returns or jumps.
#[pass("prelude-and-conclusion")]
impl PreludeAndConclusion {
    fn run(&mut self, draft: &Draft<Patched>, _: &Context) -> Result<Program, Diagnostic> {
        let Draft { head, functions, .. } = draft.clone();
        let mut program = Program::default();
        program.lines = head;
        for mut function in functions {
            let frame = Frame::of(&function);
            function.replace(|instruction| concluded(instruction, &frame));
            open(&mut program, function.name);
            frame.prelude().into_iter().for_each(|it| program.push(it, function.span));
            program.lines.extend(function.code);
        }
        Ok(program)
    }
}

/// An instruction, with the conclusion before it if it leaves the function.
fn concluded(instruction: Instruction, frame: &Frame) -> Vec<Instruction> {
    match instruction {
        Conclusion => [frame.conclusion(), vec![Plain(PlainOp::Ret)]].concat(),
        // The conclusion may overwrite the slot or the register that holds the address.
        TailJump(Callee::Indirect(address)) => {
            let jump = Jump(Callee::Indirect(Rax.into()));
            [vec![Mov.q(address, Rax)], frame.conclusion(), vec![jump]].concat()
        }
        // Only `-O` calls a function by its name.
        TailJump(label) => [frame.conclusion(), vec![Jump(label)]].concat(),
        other => vec![other],
    }
}

struct Frame {
    /// A function that keeps nothing and calls nothing does without.
    is_needed: bool,
    bytes: i64,
    root_bytes: i64,
    /// Each callee-saved register that the function writes, and the slot that keeps it. One that
    /// never returns has none to keep.
    saved: Vec<(Register, Operand)>,
}

impl Frame {
    fn of(function: &Function) -> Self {
        let written: Vec<Location> =
            function.instructions().flat_map(|it| Effects::of(it).writes).collect();
        let (mut bytes, mut saved) = (i64::from(function.stack_bytes), Vec::new());
        let returns = function.instructions().any(|it| matches!(it, Conclusion | TailJump(_)));
        for register in Register::CALLEE_SAVED {
            if returns && written.contains(&Location::Register(register)) {
                bytes += WORD_BYTES;
                saved.push((register, Operand::at(-bytes, Rbp)));
            }
        }
        let root_bytes = WORD_BYTES * i64::from(function.root_slots);
        let calls = function.instructions().any(|it| matches!(it, Call(_)));
        let mut reads = function.instructions().flat_map(|it| Effects::of(it).reads);
        let has_slots =
            bytes > 0 || root_bytes > 0 || reads.any(|it| it == Location::Register(Rbp));
        let bytes = (bytes as u64).next_multiple_of(ALIGNMENT) as i64;
        Self { is_needed: calls || has_slots, bytes, root_bytes, saved }
    }

    fn prelude(&self) -> Vec<Instruction> {
        if !self.is_needed {
            return Vec::new();
        }
        let mut code = vec![Push(Rbp.into()), Mov.q(Rsp, Rbp)];
        code.extend((self.bytes > 0).then(|| Sub.q(self.bytes, Rsp)));
        code.extend((self.root_bytes > 0).then(|| Add.q(self.root_bytes, R15)));
        code.extend([Cmp.q(R15, Rsp), JumpIf(Condition::Be, Routine::TrapStack.word().into())]);
        code.extend(self.saved.iter().map(|&(register, slot)| Mov.q(register, slot)));
        let roots = (-self.root_bytes..0).step_by(WORD_BYTES as usize);
        code.extend(roots.map(|offset| Mov.q(0, Operand::at(offset, R15))));
        code
    }

    fn conclusion(&self) -> Vec<Instruction> {
        let mut code: Vec<_> = self.saved.iter().map(|&(it, slot)| Mov.q(slot, it)).collect();
        code.extend((self.root_bytes > 0).then(|| Sub.q(self.root_bytes, R15)));
        code.extend(self.is_needed.then_some(Plain(PlainOp::Leave)));
        code
    }
}
