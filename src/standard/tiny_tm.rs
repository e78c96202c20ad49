//! TINY and TM.

use rungs_machines::tm::Instruction;
use rungs_machines::{Code, Instruction as _};
use rungs_passes::front::tiny;
use rungs_passes::ir::{flat, source};
use rungs_passes::{CompareBySubtraction, LowerInOut, StaticLinks, TextToNumbers};
use rungs_targets::tm::{
    FRAMES, PEEPHOLE, REGISTERS, Select, SelectRegisters, TrimStart, frame_map, takes_immediate,
};
use rungs_targets::{Backpatch, Link};

use super::{checks, control, for_registers, selecting, storage};
use crate::{Chain, Compiler, FrontEnd, Target};

/// The passes from the source language to TM.
pub fn tm() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .then(StaticLinks::default())
        .followed_by(selecting(Select, FRAMES))
        .then(Link::default())
        .then(Backpatch::as_completed())
}

fn optimising() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .followed_by(for_registers(REGISTERS, takes_immediate))
        .followed_by(selecting(SelectRegisters, FRAMES).assuming(REGISTERS))
        .then(PEEPHOLE)
        .then(Link::default())
        .then(TrimStart)
        .then(Backpatch::in_order())
}

fn to_blocks() -> Chain<source::Tree, flat::Tree> {
    checks()
        .then(LowerInOut)
        .followed_by(control())
        .then(TextToNumbers::default())
        .followed_by(storage(FRAMES))
}

pub fn add(compiler: Compiler) -> Compiler {
    let target = Target::new("tm", Instruction::WORD, tm())
        .with_frame_map(frame_map)
        .with_optimising(optimising())
        .with_textbook(|plain| plain.insert_after("booleans", CompareBySubtraction));
    compiler
        .with_front_end(
            FrontEnd::new("tiny", "tny", "tm", Chain::new(tiny::Parse)).with_dialect(tiny::DIALECT),
        )
        .with_target(target)
}
