//! ACC's conditional jumps.

use rungs_framework::Op;
use rungs_machines::acc::Opcode::{self, JumpEq, JumpGe, JumpGt, JumpLe, JumpLt, JumpNe};

/// The jump that is taken on a difference when the comparison holds.
pub fn jump_for(op: Op) -> Opcode {
    match op.signed() {
        Op::Eq => JumpEq,
        Op::Lt => JumpLt,
        Op::Le => JumpLe,
        Op::Gt => JumpGt,
        Op::Ge => JumpGe,
        _ => JumpNe,
    }
}

/// The jump that is taken just when a conditional one is not.
pub fn opposite(jump: Opcode) -> Opcode {
    match jump {
        JumpEq => JumpNe,
        JumpLt => JumpGe,
        JumpLe => JumpGt,
        JumpGt => JumpLe,
        JumpGe => JumpLt,
        _ => JumpEq,
    }
}
