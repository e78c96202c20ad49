//! EPL and AM.

use rungs_machines::am::Instruction;
use rungs_machines::{Code, Instruction as _};
use rungs_passes::front::epl;
use rungs_passes::ir::{flat, source};
use rungs_passes::{StaticLinks, TextToNumbers};
use rungs_targets::am::{CopyTails, FRAMES, PEEPHOLE, Select, frame_map};
use rungs_targets::{Backpatch, Link};

use super::{checks, control, for_stack, selecting, storage};
use crate::{Chain, Compiler, FrontEnd, Target};

/// The passes from the source language to AM, which keeps in/out variables in a frame.
pub fn am() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .then(StaticLinks::default())
        .followed_by(selecting(Select, FRAMES))
        .then(Link::default())
        .then(Backpatch::in_order())
}

fn optimising() -> Chain<source::Tree, Code<Instruction>> {
    to_blocks()
        .followed_by(for_stack())
        .then(StaticLinks::default())
        .followed_by(selecting(Select, FRAMES))
        .then(PEEPHOLE)
        .then(CopyTails)
        .then(Link::default())
        .then(Backpatch::in_order())
}

fn to_blocks() -> Chain<source::Tree, flat::Tree> {
    checks().followed_by(control()).then(TextToNumbers::default()).followed_by(storage(FRAMES))
}

pub fn add(compiler: Compiler) -> Compiler {
    compiler
        .with_front_end(
            FrontEnd::new("epl", "epl", "am", Chain::new(epl::Parse)).with_dialect(epl::DIALECT),
        )
        .with_target(
            Target::new("am", Instruction::WORD, am())
                .with_frame_map(frame_map)
                .with_optimising(optimising()),
        )
}
