//! Imp and ACC.

use rungs_machines::acc::Instruction;
use rungs_machines::{Code, Instruction as _};
use rungs_passes::front::imp;
use rungs_passes::ir::{flat, source};
use rungs_passes::{LowerInOut, TextToNumbers};
use rungs_targets::acc::{Allocate, CellsInBlocks, FRAMES, PEEPHOLE, Select, frame_map};
use rungs_targets::{Backpatch, Link};

use super::{checks, control, for_stack, selecting, storage};
use crate::{Chain, Compiler, FrontEnd, Target};

/// The passes from the source language to ACC. They give the course's own code as they are.
pub fn acc() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .followed_by(selecting(Select, FRAMES))
        .then(Allocate)
        .assuming(CellsInBlocks)
        .then(Link::default())
        .then(Backpatch::in_order())
}

fn optimising() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .followed_by(for_stack())
        .followed_by(selecting(Select, FRAMES))
        .then(PEEPHOLE)
        .assuming(CellsInBlocks)
        .then(Allocate)
        .assuming(CellsInBlocks)
        .then(Link::default())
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
    compiler
        .with_front_end(
            FrontEnd::new("imp", "imp", "acc", Chain::new(imp::Parse)).with_dialect(imp::DIALECT),
        )
        .with_target(
            Target::new("acc", Instruction::WORD, acc())
                .with_frame_map(frame_map)
                .with_optimising(optimising()),
        )
}
