//! S-UM and UM.

use rungs_machines::um::Instruction;
use rungs_machines::{Code, Instruction as _};
use rungs_passes::front::sum;
use rungs_passes::ir::source;
use rungs_passes::{LowerInOut, StaticLinks};
use rungs_targets::um::{FRAMES, Select};
use rungs_targets::{Backpatch, Link};

use super::{checks, control, storage};
use crate::{Chain, Compiler, FrontEnd, Target};

/// The passes from the source language to UM.
pub fn um() -> Chain<source::Tree, Code<Instruction>> {
    checks()
        .then(LowerInOut)
        .followed_by(control())
        .followed_by(storage(FRAMES))
        .then(StaticLinks::default())
        .then(Select)
        .then(Link::default())
        .then(Backpatch::in_order())
}

pub fn add(compiler: Compiler) -> Compiler {
    let front_end = FrontEnd::new("sum", "sum", "um", Chain::new(sum::Parse::Decimal))
        .with_dialect(sum::DIALECT)
        .with_textbook(Chain::new(sum::Parse::Textbook));
    compiler
        .with_front_end(front_end)
        .with_target(Target::new("um", Instruction::WORD, um()).with_extensions(&["umz"]))
}
