//! Mends the instructions that the processor lacks, by going through `%rax`.
//!
//! ```text
//! addq -8(%rbp), -16(%rbp)   =>   movq -8(%rbp), %rax        two operands in memory
//!                                 addq %rax, -16(%rbp)
//! cmpq %rcx, $5              =>   movq $5, %rax              an immediate in second place
//!                                 cmpq %rcx, %rax
//! movq %rcx, %rcx            =>                              what move biasing has left
//! ```

use rungs_machines::x86::BinaryOp::{And, Cmp, Imul, Lea, Mov, Sub, Test, Xchg, Xor};
use rungs_machines::x86::Instruction::{self, Binary, MoveIf, MultiplyBy};
use rungs_machines::x86::Instruction::{SignExtend, Unary, ZeroExtend};
use rungs_machines::x86::Register::{R11, Rax};
use rungs_machines::x86::{Operand, Size};

use super::effects::Effects;
use super::{EachFunction, Framed, Location, Patched};

/// The pass `patch-instructions`.
pub fn patch_instructions() -> EachFunction<Framed, Patched> {
    let summary = "Mends the operands that the processor does not allow.";
    EachFunction::new("patch-instructions", summary, |function| function.replace(patch))
}

pub fn patch(instruction: Instruction) -> Vec<Instruction> {
    let needs_rax = Effects::of(instruction).all().any(|it| it == Location::Register(Rax));
    let spare = Operand::from(if needs_rax { R11 } else { Rax });
    match instruction {
        Binary(Mov, Size::Quad, from, to) if from == to => vec![],

        // These compute only into a register.
        Binary(Imul, size, factor, to) if to.is_memory() => {
            let product = Binary(Imul, size, to, spare);
            vec![Binary(Mov, size, factor, spare), product, Binary(Mov, size, spare, to)]
        }
        // Only an address that has been crowded out of the registers lands in memory.
        Binary(Lea, _, from, to) if to.is_memory() => vec![Lea.q(from, spare), Mov.q(spare, to)],
        ZeroExtend(narrow, wide, from, to) if to.is_memory() => {
            vec![ZeroExtend(narrow, wide, from, spare), Binary(Mov, wide, spare, to)]
        }
        // Only a selector of one's own extends a sign.
        SignExtend(narrow, wide, from, to) if to.is_memory() => {
            vec![SignExtend(narrow, wide, from, spare), Binary(Mov, wide, spare, to)]
        }
        // Only a selector of one's own multiplies three operands.
        MultiplyBy(size, by, from, to) if to.is_memory() => {
            vec![MultiplyBy(size, by, from, spare), Binary(Mov, size, spare, to)]
        }
        // Only a selector of one's own moves on a condition.
        MoveIf(test, size, from, to) if to.is_memory() => {
            let choice = MoveIf(test, size, from, spare);
            vec![Binary(Mov, size, to, spare), choice, Binary(Mov, size, spare, to)]
        }

        // These take no immediate.
        Binary(op @ (Cmp | Test), size, one, other) if other.is_immediate() => {
            [vec![Mov.q(other, spare)], patch(Binary(op, size, one, spare))].concat()
        }
        // Only a selector of one's own gives these a number.
        Unary(op, size, only) if only.is_immediate() => {
            vec![Mov.q(only, spare), Unary(op, size, spare)]
        }

        // Only a selector of one's own clears a word so. It may be unset, and must not be computed with.
        Binary(Xor | Sub, size, from, to) if from == to && to.is_memory() => {
            vec![Binary(And, size, 0.into(), to)]
        }
        // Only a selector of one's own exchanges two words.
        Binary(Xchg, size, one, other) if one.is_memory() && other.is_memory() => {
            let exchange = Binary(Xchg, size, spare, other);
            vec![Binary(Mov, size, one, spare), exchange, Binary(Mov, size, spare, one)]
        }

        Binary(Mov, Size::Quad, _, Operand::Register(_)) => vec![instruction],
        Binary(op, size, from, to) if is_wide(from) || (from.is_memory() && to.is_memory()) => {
            vec![Binary(Mov, size, from, spare), Binary(op, size, spare, to)]
        }
        _ => vec![instruction],
    }
}

/// Only a move to a register takes an immediate of more than 32 bits.
fn is_wide(operand: Operand) -> bool {
    matches!(operand, Operand::Immediate(number) if i32::try_from(number).is_err())
}
