//! ACC's peephole rules.

use rungs_framework::Name;
use rungs_machines::acc::Opcode::{self, *};
use rungs_machines::acc::Operand::{Label, Number};
use rungs_machines::acc::{Instruction, Operand};

use super::jumps::opposite;
use crate::Peephole;

/// The pass `peephole` for ACC.
pub const PEEPHOLE: Peephole<Instruction> = Peephole(improve);

fn improve(window: &[Instruction], next: Option<Name>) -> Option<(usize, Vec<Instruction>)> {
    Some(match window {
        [.., Instruction(AddC | SubC, Number(zero))] if zero.is_zero() => (1, vec![]),
        // A value that is in the accumulator already.
        [before @ .., last @ Instruction(Load | LoadC, _)] if is_loaded(before, last) => {
            (1, vec![])
        }
        // A sum or a product can start from the operand that is in the accumulator.
        [
            ..,
            Instruction(Store, stored),
            Instruction(load @ (Load | LoadC), left),
            Instruction(op @ (Add | Mul), right),
        ] if stored == right => {
            (2, vec![Instruction(if *load == Load { *op } else { on_constant(*op) }, left.clone())])
        }
        // Only a selector of one's own leaves a jump to the next instruction.
        [.., Instruction(Jump, Label(to, 0))] if next == Some(*to) => (1, vec![]),
        // A jump over a jump.
        [.., Instruction(jump, Label(over, 0)), Instruction(Jump, far)]
            if is_conditional(*jump) && next == Some(*over) =>
        {
            (2, vec![Instruction(opposite(*jump), far.clone())])
        }
        _ => return None,
    })
}

/// Whether the code leaves in the accumulator what `load` would put there.
fn is_loaded(code: &[Instruction], load: &Instruction) -> bool {
    let is_source = |cell: &Operand| load.0 == Load && load.1 == *cell;
    for instruction in code.iter().rev() {
        match instruction {
            Instruction(Store, cell) if is_source(cell) => return true,
            Instruction(Store | Write, _) => {}
            Instruction(jump, _) if is_conditional(*jump) => {}
            _ => return instruction == load,
        }
    }
    false
}

fn is_conditional(opcode: Opcode) -> bool {
    matches!(opcode, JumpEq | JumpNe | JumpLt | JumpGt | JumpLe | JumpGe)
}

fn on_constant(opcode: Opcode) -> Opcode {
    if opcode == Add { AddC } else { MulC }
}
