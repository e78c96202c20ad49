//! Gives as many variables as it can a register, by colouring the interference graph.
//!
//! ```text
//! movq %rdi, n.1             movq %rdi, %rbx       a call spoils the caller-saved registers
//! movq %rsi, ^pair.1    =>   movq %rsi, ^pair.1    the collector cannot see into any register
//! callq f.1                  callq f.1
//! addq 8(^pair.1), n.1       addq 8(^pair.1), %rbx
//! ```
//!
//! A call may collect garbage, which moves every object. So a pointer that is live across a call
//! stays a variable, as does whatever finds no register. `frame-layout` gives those their slots.

use rungs_framework::flow::{Costs, Interference, colour};
use rungs_machines::x86::Register::{self, *};
use rungs_machines::x86::{Base, Operand, Variable};

use super::blocks::describe;
use super::crowding::crowded_out;
use super::{Allocated, EachFunction, Function, Location, Selected};

/// The caller-saved ones come first, since a function must save each of the others that it uses.
const FREE: [Register; 11] = [Rcx, Rdx, Rsi, Rdi, R8, R9, R10, Rbx, R12, R13, R14];

/// The pass `allocate-registers`.
pub fn allocate_registers() -> EachFunction<Selected, Allocated> {
    let summary = "Gives variables registers, but not a pointer that lives across a call.";
    EachFunction::new("allocate-registers", summary, allocate)
}

fn allocate(function: &mut Function) {
    let out = crowded_out(function);
    let routine = describe(function, |it| !matches!(it, Location::Variable(x) if out.contains(&x)));
    let interference = Interference::of(&routine);

    // ANCHOR: roots
    // A root has its home already, under `%r15`, and so competes for no register.
    let precoloured = |location| match location {
        Location::Register(register) => Some(register),
        Location::Variable(x) if x.is_pointer && crosses_call(x, &interference) => Some(R15),
        Location::Variable(_) => None,
    };
    let registers = colour(&interference, &Costs::of(&routine), &FREE, precoloured).registers;
    // ANCHOR_END: roots

    function.replace(|mut instruction| {
        for operand in instruction.operands_mut() {
            let home = operand.variable().and_then(|x| registers.get(&Location::Variable(x)));
            match (home, operand) {
                (None | Some(R15), _) => {}
                (Some(&register), Operand::Memory(address)) => {
                    address.base = Base::Register(register)
                }
                (Some(&register), variable) => *variable = register.into(),
            }
        }
        [instruction]
    });
}

/// A call writes every caller-saved register, so what is live across it interferes with them all.
fn crosses_call(variable: Variable, interference: &Interference<Location>) -> bool {
    let spoiled = Register::CALLER_SAVED.map(Location::Register);
    spoiled.iter().all(|&it| interference.graph.contains_edge(Location::Variable(variable), it))
}
