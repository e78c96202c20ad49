//! What the passes on drafts assume of the registers that a program names itself.

use std::sync::Arc;

use rungs_framework::{Assumption, Ir, Settings};
use rungs_machines::x86::BinaryOp::Mov;
use rungs_machines::x86::Instruction::{self, Call, TailJump};
use rungs_machines::x86::Register::{self, R11, Rax, Rbp};
use rungs_machines::x86::{Operand, Variable};

use super::effects::{ARGUMENTS, Effects};
use super::frame_layout::move_in;
use super::patch_instructions::patch;
use super::{Draft, Location};

/// A register holds a value only briefly. Each call sets its own arguments, and nothing waits in
/// `%rax` or `%r11` while an instruction runs that may be mended through them.
#[derive(Clone, Copy, Debug)]
pub struct BriefRegisters;

impl Assumption for BriefRegisters {
    /// Spoils each register at the place where a later pass may.
    fn enforce(&self, program: &mut Arc<dyn Ir>, _: &mut Settings) {
        let Some(mut draft) = Draft::of_any_stage(&**program) else { return };
        let unset = Variable { name: "unset".into(), is_pointer: false };
        for function in &mut draft.functions {
            let mut set = Vec::new();
            function.replace(|instruction| {
                let mut spoiled = borrowed_by(instruction);
                if let Call(_) | TailJump(_) = instruction {
                    set.extend(Effects::of(instruction).reads);
                    let is_set = |it: &Register| set.contains(&Location::Register(*it));
                    spoiled.extend(ARGUMENTS.into_iter().filter(|it| !is_set(it)));
                    set.clear();
                } else {
                    set.extend(Effects::of(instruction).writes);
                }
                spoiled.into_iter().map(move |it| Mov.q(unset, it)).chain([instruction])
            });
        }
        *program = Arc::new(draft);
    }

    fn is_firm(&self) -> bool {
        false
    }
}

/// The registers through which an instruction is mended if none of its variables gets a register.
fn borrowed_by(instruction: Instruction) -> Vec<Register> {
    let mut slots = (1..).map(|slot| Operand::at(-slot, Rbp));
    let mut mended = move_in(instruction, |_| slots.next().expect("there is no end to them"));
    mended = mended.into_iter().flat_map(patch).collect();
    let borrows = |&register: &Register| {
        let writes =
            |&it: &Instruction| Effects::of(it).writes.contains(&Location::Register(register));
        mended.iter().any(writes) && !writes(&instruction)
    };
    [Rax, R11].into_iter().filter(borrows).collect()
}
