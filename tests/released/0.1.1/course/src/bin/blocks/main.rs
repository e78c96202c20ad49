//! A ladder of two rungs: blocks with variables, and blocks with registers.

mod allocate;
mod describe;
mod ir;

use std::process::ExitCode;

use rungs::Word;
use rungs::prelude::*;

use crate::ir::blocks;

// ANCHOR: main
fn main() -> ExitCode {
    let chain = Chain::new(Parse::default()).then(allocate::Allocate::default());
    let ladder = Ladder::new("blocks", "blocks", Word::Wrapping { bits: 32 }, chain);
    Compiler::default().with_ladder(ladder.with_blocks::<blocks::Language>()).main()
}
// ANCHOR_END: main
