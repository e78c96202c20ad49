//! Mini: a small Lisp with `let`, `set!`, tuples and `lambda`, on a ladder of its own.

pub mod convert_assignments;
pub mod convert_closures;
pub mod explicate_control;
mod flow;
pub mod remove_complex_operands;
pub mod select;
pub mod shrink;
pub mod syntax;
pub mod uncover_free;
pub mod uniquify;
pub mod vm;

use rungs::machines::Instruction;
use rungs::prelude::*;
use rungs::targets::Backpatch;

const SAMPLES: [&str; 4] = [
    include_str!("../programs/adders.mini"),
    include_str!("../programs/counter.mini"),
    include_str!("../programs/order.mini"),
    include_str!("../programs/sum.mini"),
];

// ANCHOR: ladder
pub fn ladder() -> Ladder {
    let chain = Chain::new(Parse::default())
        .then(shrink::Shrink)
        .then(uniquify::Uniquify)
        .then(uncover_free::UncoverFree)
        .then(convert_assignments::ConvertAssignments::default())
        .then(convert_closures::ConvertClosures::default())
        .then(remove_complex_operands::RemoveComplexOperands::default())
        .then(explicate_control::ExplicateControl::default())
        .then(select::Select)
        .then(Backpatch::in_order());
    Ladder::new("mini", "mini", vm::Instruction::WORD, chain)
        .on_machine("vm")
        .with_blocks::<explicate_control::blocks::Language>()
        .with_samples(SAMPLES)
}
// ANCHOR_END: ladder
