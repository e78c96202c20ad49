//! AM's peephole rules. They bring in none but the lecture's instructions.

use rungs_framework::Name;
use rungs_machines::am::Address::Label;
use rungs_machines::am::Instruction::{self, Jump, JumpFalse, Lit, Not, Operate};
use rungs_machines::am::Operator::{Eq, Ge, Gt, Le, Lt, Ne};

use crate::Peephole;

/// The pass `peephole` for AM.
pub const PEEPHOLE: Peephole<Instruction> = Peephole(improve);

fn improve(window: &[Instruction], next: Option<Name>) -> Option<(usize, Vec<Instruction>)> {
    Some(match window {
        // Only a chain without `trees` still compares with 0.
        [.., Lit(zero), Operate(Eq)] if zero.is_zero() => (2, vec![Not]),
        [.., test @ Operate(_), Not] => (2, vec![opposite(test)?]),
        // Only such a chain has this too. A branch asks just whether its value is 0.
        [.., Lit(zero), Operate(Ne), JumpFalse(to)] if zero.is_zero() => (3, vec![JumpFalse(*to)]),
        [.., Not, Not, JumpFalse(to)] => (3, vec![JumpFalse(*to)]),
        // A branch over a jump, where the test can be turned round at no cost.
        [.., test, JumpFalse(Label(over)), Jump(far @ Label(_))] if next == Some(*over) => {
            match test {
                Not => (3, vec![JumpFalse(*far)]),
                _ => (3, vec![opposite(test)?, JumpFalse(*far)]),
            }
        }
        _ => return None,
    })
}

/// The comparison that holds just when this one does not.
fn opposite(test: &Instruction) -> Option<Instruction> {
    let opposites = [(Eq, Ne), (Lt, Ge), (Gt, Le), (Ne, Eq), (Ge, Lt), (Le, Gt)];
    opposites.into_iter().find(|&(one, _)| Operate(one) == *test).map(|(_, other)| Operate(other))
}
