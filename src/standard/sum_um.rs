//! S-UM and UM.

use rungs_machines::um::Instruction;
use rungs_machines::{Code, Instruction as _};
use rungs_passes::front::sum;
use rungs_passes::ir::{flat, source};
use rungs_passes::{LowerInOut, StaticLinks};
use rungs_targets::um::{
    FRAMES, PEEPHOLE, REGISTERS, Select, SelectRegisters, frame_map, takes_immediate,
};
use rungs_targets::{Backpatch, Link};

use super::{checks, control, for_registers, selecting, storage};
use crate::{Chain, Compiler, FrontEnd, Target};

/// The passes from the source language to UM.
pub fn um() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .then(StaticLinks::default())
        .followed_by(selecting(Select, FRAMES))
        .then(Link::default())
        .then(Backpatch::in_order())
}

fn optimising() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .followed_by(for_registers(REGISTERS, takes_immediate))
        .followed_by(selecting(SelectRegisters, FRAMES).assuming(REGISTERS))
        .then(PEEPHOLE)
        .then(Link::default())
        .then(Backpatch::in_order())
}

fn to_blocks() -> Chain<source::Tree, flat::Tree> {
    checks().then(LowerInOut).followed_by(control()).followed_by(storage(FRAMES))
}

pub fn add(compiler: Compiler) -> Compiler {
    let front_end = FrontEnd::new("sum", "sum", "um", Chain::new(sum::Parse::Decimal))
        .with_dialect(sum::DIALECT)
        .with_textbook(Chain::new(sum::Parse::Textbook));
    compiler.with_front_end(front_end).with_target(
        Target::new("um", Instruction::WORD, um())
            .with_frame_map(frame_map)
            .with_optimising(optimising())
            .with_extensions(&["umz"]),
    )
}
