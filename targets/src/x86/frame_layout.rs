//! Gives a slot to each variable that has got no register.
//!
//! ```text
//! prelude $0, $0             prelude $8, $1
//!                            # stack slot -8(%rbp): n.1
//!                       =>   # root slot -8(%r15): ^pair.1
//! movq %rdi, n.1             movq %rdi, -8(%rbp)
//! movq 8(^pair.1), %rax      movq -8(%r15), %r11
//!                            movq 8(%r11), %rax
//! ```
//!
//! Pointers go on a second stack, the *root stack*, which holds nothing else. So the collector finds
//! them all, and knows nothing of frames. Variables that are never live together share a slot.

use foldhash::HashMap;
use rungs_framework::Span;
use rungs_framework::flow::{Interference, slots};
use rungs_machines::x86::BinaryOp::Mov;
use rungs_machines::x86::Register::{R11, R15, Rbp};
use rungs_machines::x86::{Base, Instruction, Line, Operand, Variable};

use super::blocks::describe;
use super::crowding::crowded_out;
use super::frames::WORD_BYTES;
use super::{Allocated, EachFunction, Framed, Function, Location};

/// The pass `frame-layout`.
pub fn frame_layout() -> EachFunction<Allocated, Framed> {
    let summary =
        "Gives the other variables slots: pointers on the root stack, the rest in the frame.";
    EachFunction::new("frame-layout", summary, lay_out)
}

fn lay_out(function: &mut Function) {
    let (mut homes, mut legend) = (HashMap::default(), Vec::new());
    for sharers in share_slots(function) {
        let (kind, slot) = if sharers[0].is_pointer {
            function.root_slots += 1;
            ("root", Operand::at(-WORD_BYTES * i64::from(function.root_slots), R15))
        } else {
            function.stack_bytes += WORD_BYTES as u32;
            ("stack", Operand::at(-i64::from(function.stack_bytes), Rbp))
        };
        let names: Vec<String> = sharers.iter().map(Variable::to_string).collect();
        legend
            .push((Line::Comment(format!("{kind} slot {slot}: {}", names.join(" "))), Span::NONE));
        homes.extend(sharers.into_iter().map(|variable| (variable, slot)));
    }
    function.replace(|instruction| move_in(instruction, |variable| homes[&variable]));
    function.code.splice(..0, legend);
}

/// The variables of each slot.
fn share_slots(function: &Function) -> Vec<Vec<Variable>> {
    let out = crowded_out(function);
    let routine = describe(function, |it| matches!(it, Location::Variable(x) if !out.contains(&x)));
    let interference = Interference::of(&routine);

    let mut all = Vec::new();
    for pointers in [false, true] {
        let is_of_kind = |it: &_| matches!(it, Location::Variable(x) if x.is_pointer == pointers);
        let first = all.len();
        for (location, slot) in slots(&interference, interference.graph.nodes().filter(is_of_kind))
        {
            let Location::Variable(variable) = location else { continue };
            all.resize(all.len().max(first + slot + 1), Vec::new());
            all[first + slot].push(variable);
        }
    }
    let mut alone = Vec::from_iter(out);
    alone.sort();
    all.into_iter().chain(alone.into_iter().map(|variable| vec![variable])).collect()
}

/// An address cannot be counted from a slot, so such a variable is first loaded.
pub fn move_in(
    mut instruction: Instruction,
    mut home: impl FnMut(Variable) -> Operand,
) -> Vec<Instruction> {
    let mut load = None;
    for operand in instruction.operands_mut() {
        match (operand.variable().map(&mut home), operand) {
            (None, _) => {}
            (Some(slot), Operand::Memory(address)) => {
                (load, address.base) = (Some(Mov.q(slot, R11)), Base::Register(R11));
            }
            (Some(slot), variable) => *variable = slot,
        }
    }
    load.into_iter().chain([instruction]).collect()
}
