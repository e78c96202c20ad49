//! L_lambda, which has a ladder of its own.

use rungs_passes::lambda::{
    ConvertAssignments, ConvertClosures, ExplicateControl, ExposeAllocation,
};
use rungs_passes::lambda::{LimitFunctions, Parse, RemoveComplexOperands, RevealFunctions, Shrink};
use rungs_passes::lambda::{TypeCheck, UncoverGet, Uniquify, c, closed, generate, optimise};

use crate::{Chain, Compiler, Ladder, Source, Word};

pub(super) fn add(compiler: Compiler) -> Compiler {
    let ladder = Ladder::new("lambda", "rkt", Word::Wrapping { bits: 64 }, plain());
    compiler.with_ladder(ladder.with_optimising(optimising()).with_generator(generate))
}

/// From the text to the C-like language.
fn plain() -> Chain<Source, c::Tree> {
    closures().followed_by(blocks())
}

/// The same under `-O`.
fn optimising() -> Chain<Source, c::Tree> {
    closures()
        .then(optimise::ConstantClosures)
        .then(optimise::DirectCalls::default())
        .then(optimise::Inline::default())
        .then(optimise::Fold::default())
        .then(optimise::DeadBindings::default())
        .then(optimise::UnusedFunctions)
        .then(optimise::DropClosures::default())
        .followed_by(blocks())
        .then(optimise::SelfTailCalls::default())
        .then(optimise::ColdBlocks)
}

// ANCHOR: chain
fn closures() -> Chain<Source, closed::Tree> {
    Chain::new(Parse)
        .then(TypeCheck::default())
        .then(Shrink)
        .then(Uniquify)
        .then(RevealFunctions::default())
        .then(ConvertAssignments::default())
        .then(ConvertClosures::default())
}

fn blocks() -> Chain<closed::Tree, c::Tree> {
    Chain::new(LimitFunctions)
        .then(ExposeAllocation::default())
        .then(UncoverGet::default())
        .then(RemoveComplexOperands)
        .then(ExplicateControl::default())
}
// ANCHOR_END: chain
