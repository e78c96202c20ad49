//! Lets each block run on into the next, where it would have jumped there.
//!
//! ```text
//!     jl then.1               jge else.1
//!     jmp else.1     =>   then.1:
//! then.1:
//! ```

use rungs_machines::x86::Instruction::{Jump, JumpIf};
use rungs_machines::x86::{Callee, Line};

use super::{EachFunction, Function, Patched};

/// The pass `remove-jumps`.
pub fn remove_jumps() -> EachFunction<Patched, Patched> {
    EachFunction::new("remove-jumps", "Leaves out each jump to the very next line.", remove)
}

fn remove(function: &mut Function) {
    for (line, span) in std::mem::take(&mut function.code) {
        match (&mut function.code[..], &line) {
            ([.., (Line::Instruction(Jump(Callee::Label(target))), _)], Line::Label(next))
                if target == next =>
            {
                function.code.pop();
            }
            (
                [
                    ..,
                    (Line::Instruction(JumpIf(condition, then)), _),
                    (Line::Instruction(Jump(Callee::Label(otherwise))), _),
                ],
                Line::Label(next),
            ) if then == next => {
                (*condition, *then) = (condition.negated(), *otherwise);
                function.code.pop();
            }
            _ => {}
        }
        function.code.push((line, span));
    }
}
