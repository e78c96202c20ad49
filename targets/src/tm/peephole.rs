//! TM's peephole rules.

use rungs_framework::Name;
use rungs_machines::tm::Address::{Based, Label};
use rungs_machines::tm::Instruction::{self, Memory};
use rungs_machines::tm::MemoryOp::{Jeq, Jge, Jgt, Jle, Jlt, Jne, Ld, Lda, St};
use rungs_machines::tm::PC;

use crate::Peephole;

/// The pass `peephole` for TM.
pub const PEEPHOLE: Peephole<Instruction> = Peephole(improve);

fn improve(window: &[Instruction], next: Option<Name>) -> Option<(usize, Vec<Instruction>)> {
    Some(match *window {
        // A move from a register to itself.
        [.., Memory(Lda, to, Based(0, from))] if to == from => (1, vec![]),
        // A word that has just been stored is still in its register.
        [.., Memory(St, from, stored), Memory(Ld, to, loaded)] if stored == loaded => {
            (1, vec![Memory(Lda, to, Based(0, from))])
        }
        // A word that has just been loaded is still in its place.
        [.., Memory(Ld, to, loaded @ Based(_, base)), Memory(St, from, stored)]
            if (to, loaded) == (from, stored) && to != base =>
        {
            (1, vec![])
        }
        // A jump over a jump.
        [.., Memory(jump, tested, Label(over)), Memory(Lda, PC, far @ Label(_))]
            if next == Some(over) =>
        {
            let opposites =
                [(Jeq, Jne), (Jlt, Jge), (Jgt, Jle), (Jne, Jeq), (Jge, Jlt), (Jle, Jgt)];
            let (_, opposite) = opposites.into_iter().find(|&(one, _)| one == jump)?;
            (2, vec![Memory(opposite, tested, far)])
        }
        _ => return None,
    })
}
