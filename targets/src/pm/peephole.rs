//! PM's peephole rules, which see macros. They leave arithmetic alone, since it can overflow.

use rungs_framework::Name;
use rungs_machines::pm::Instruction::{self, Macro as M, Primitive as P};
use rungs_machines::pm::Macro::{BranchFalse, Jump, Not, Reserve, RestoreContext};
use rungs_machines::pm::Operand::{Label, Number};
use rungs_machines::pm::Primitive::{Addr, Dup, Eq, Load, Lt, Pop, PopN, Push, SetD, Swap};

use crate::Peephole;

/// The pass `peephole` for PM.
pub const PEEPHOLE: Peephole<Instruction> = Peephole(improve);

fn improve(window: &[Instruction], next: Option<Name>) -> Option<(usize, Vec<Instruction>)> {
    let push = |number| P(Push(Number(number)));
    Some(match *window {
        // This costs the same, but lets the rules below see it.
        [.., P(Push(Number(0))), P(Eq)] => (2, vec![M(Not)]),
        // A double negation, of a truth value or before a branch.
        [.., P(Eq | Lt) | M(Not), M(Not), M(Not)] => (2, vec![]),
        [.., M(Not), M(Not), M(BranchFalse(to))] => (3, vec![M(BranchFalse(to))]),
        // `x <= n` is `x < n + 1`, and `x >= n` is `x > n - 1`.
        [.., P(Push(Number(n))), P(Swap), P(Lt), M(Not)] => {
            (4, vec![push(n.checked_add(1)?), P(Lt)])
        }
        [.., P(Push(Number(n))), P(Lt), M(Not)] if n > -i16::MAX => {
            (3, vec![push(n - 1), P(Swap), P(Lt)])
        }
        // A branch over a jump, where the opposite test is cheaper.
        [.., M(Not), M(BranchFalse(Label(over))), M(Jump(far))] if next == Some(over) => {
            (3, vec![M(BranchFalse(far))])
        }
        [.., P(Push(Number(n))), P(Swap), P(Lt), M(BranchFalse(Label(over))), M(Jump(far))]
            if next == Some(over) =>
        {
            (5, vec![push(n.checked_add(1)?), P(Lt), M(BranchFalse(far))])
        }
        // A word that has just been loaded is still on the stack.
        [.., P(first @ Addr(..)), P(Load), P(second), P(Load)] if first == second => {
            (2, vec![P(Dup)])
        }
        // A frame with no parameters, or with at most one variable.
        [.., M(Reserve(0))] => (1, vec![]),
        [.., M(Reserve(1))] => (1, vec![push(0)]),
        [.., P(Push(Number(0))), P(PopN)] => (2, vec![]),
        [.., P(Push(Number(1))), P(PopN)] => (2, vec![P(Pop)]),
        [.., M(RestoreContext(level, 0))] => (1, vec![P(SetD(level))]),
        [.., M(RestoreContext(level, 1))] => (1, vec![P(SetD(level)), P(Pop)]),
        _ => return None,
    })
}
