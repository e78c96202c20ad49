//! The standard compiler, and one more machine.

mod format;
mod frames;
mod instruction;
mod select;
mod simulator;

use rungs::machines::Instruction;
use rungs::passes::{LowerInOut, StaticLinks, TextToNumbers};
use rungs::prelude::*;
use rungs::standard::{checks, control, selecting, storage};
use rungs::targets::{Backpatch, Link, Runtime};

use crate::instruction::Move;

/// There is no start-up code to link in, and there are no runtime routines.
impl Runtime for Move {}

fn main() -> std::process::ExitCode {
    let chain = checks()
        .then(LowerInOut)
        .followed_by(control())
        .then(TextToNumbers::default())
        .followed_by(storage(frames::FRAMES))
        .then(StaticLinks::default())
        .followed_by(selecting(select::Select, frames::FRAMES))
        .then(Link::default())
        .then(Backpatch::in_order());
    Compiler::standard().with_target(Target::new(Move::MACHINE, Move::WORD, chain)).main()
}
