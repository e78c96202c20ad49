//! CSC488 and PM.

use rungs_machines::pm::Instruction;
use rungs_machines::{Code, Instruction as _};
use rungs_passes::LowerInOut;
use rungs_passes::front::csc488;
use rungs_passes::ir::{flat, source};
use rungs_targets::pm::{CodeAnywhere, ExpandMacros, FRAMES, PEEPHOLE, Select, frame_map};
use rungs_targets::{Backpatch, Link, Object};

use super::{checks, control, for_stack, selecting, storage};
use crate::{Chain, Compiler, FrontEnd, Target};

/// The passes from the source language to PM, which prints text itself and has a display.
pub fn pm() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks().followed_by(selecting(Select, FRAMES)).followed_by(back_end())
}

fn optimising() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .followed_by(for_stack())
        .followed_by(selecting(Select, FRAMES))
        .then(PEEPHOLE)
        .assuming(CodeAnywhere)
        .followed_by(back_end())
}

fn to_blocks() -> Chain<source::Tree, flat::Tree> {
    checks().then(LowerInOut).followed_by(control()).followed_by(storage(FRAMES))
}

fn back_end() -> Chain<Object<Instruction>, Code<Instruction>> {
    Chain::new(ExpandMacros)
        .then(Link::default())
        .assuming(CodeAnywhere)
        .then(Backpatch::in_order())
}

pub fn add(compiler: Compiler) -> Compiler {
    compiler
        .with_front_end(
            FrontEnd::new("csc488", "488", "pm", Chain::new(csc488::Parse))
                .with_dialect(csc488::DIALECT),
        )
        .with_target(
            Target::new("pm", Instruction::WORD, pm())
                .with_frame_map(frame_map)
                .with_optimising(optimising()),
        )
}
