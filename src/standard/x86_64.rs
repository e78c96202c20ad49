//! x86, for the six languages that share their passes.

use rungs_machines::x86::WORD;
use rungs_passes::LowerInOut;
use rungs_passes::ir::{flat, source};
use rungs_targets::x86::{Backpatch, Draft, Executable, FRAMES, Link, PreludeAndConclusion};
use rungs_targets::x86::{BriefRegisters, Linkable, Select, SelectQuads, Selected, frame_map};
use rungs_targets::x86::{allocate_registers, frame_layout, patch_instructions, remove_jumps};

use super::optimising::for_allocator;
use super::{checks, control, selecting, storage};
use crate::{Chain, Compiler, Target};

/// The passes from the source language to x86.
pub fn x86() -> Chain<source::Tree, Executable> {
    to_blocks().followed_by(selecting(Select, FRAMES)).followed_by(back_end("remove-jumps"))
}

fn optimising() -> Chain<source::Tree, Executable> {
    to_blocks()
        .followed_by(for_allocator())
        .followed_by(selecting(SelectQuads, FRAMES))
        .followed_by(back_end("peephole"))
}

fn to_blocks() -> Chain<source::Tree, flat::Tree> {
    checks().then(LowerInOut).followed_by(control()).followed_by(storage(FRAMES))
}

/// Under `-O` every machine has a pass `peephole`, and here it is the one that removes jumps.
fn back_end(remover: &'static str) -> Chain<Draft<Selected>, Executable> {
    Chain::new(allocate_registers())
        .assuming(BriefRegisters)
        .then(frame_layout().named("assign-homes"))
        .assuming(BriefRegisters)
        .then(patch_instructions())
        .assuming(BriefRegisters)
        .then(remove_jumps().named(remover))
        .then(PreludeAndConclusion)
        .assuming(Linkable)
        .then(Link)
        .assuming(Linkable)
        .then(Backpatch)
}

pub fn add(compiler: Compiler) -> Compiler {
    let target = Target::new("x86", WORD, x86()).with_optimising(optimising());
    compiler.with_target(target.with_frame_map(frame_map).writing("s"))
}
