//! UM's peephole rules. None counts on r0 being 0, since `select` may have borrowed it.

use rungs_framework::Name;
use rungs_machines::um::Instruction::{self, Orthography, Standard};
use rungs_machines::um::Operator::{Add, Amend, Cmov, Div, Index, Mul, Nand, Output};
use rungs_machines::um::Register;

use crate::Peephole;

/// The pass `peephole` for UM.
pub const PEEPHOLE: Peephole<Instruction> = Peephole(improve);

fn improve(window: &[Instruction], _: Option<Name>) -> Option<(usize, Vec<Instruction>)> {
    let needless = match *window {
        // A number that is still in its register.
        [ref before @ .., load @ Orthography(to, _)]
            if up_to_change(before, &[to]).ends_with(&[load]) =>
        {
            1
        }
        // An address in a frame that is still in its register.
        [ref before @ .., load @ Orthography(to, _), add @ Standard(Add, [a, b, frame])]
            if [a, b] == [to, to] && up_to_change(before, &[to, frame]).ends_with(&[load, add]) =>
        {
            2
        }
        // A word that has just been stored is still in its register.
        [.., Standard(Amend, [array, offset, from]), Standard(Index, loaded)]
            if loaded == [from, array, offset] =>
        {
            1
        }
        // The complement of a complement.
        [.., first @ Standard(Nand, [a, b, c]), second] if first == second && [b, c] == [a, a] => 2,
        _ => return None,
    };
    Some((needless, vec![]))
}

/// The code as far as the last instruction that may change one of the registers.
fn up_to_change<'a>(code: &'a [Instruction], registers: &[Register]) -> &'a [Instruction] {
    let changes = |instruction: &Instruction| match instruction {
        Orthography(to, _) | Standard(Cmov | Index | Add | Mul | Div | Nand, [to, ..]) => {
            registers.contains(to)
        }
        Standard(Amend | Output, _) => false,
        _ => true,
    };
    &code[..code.iter().rposition(changes).map_or(0, |last| last + 1)]
}
