//! L_lambda, which has a ladder of its own.

use rungs_machines::x86::WORD;
use rungs_passes::lambda::{
    ConvertAssignments, ConvertClosures, ExplicateControl, ExposeAllocation,
};
use rungs_passes::lambda::{LimitFunctions, Parse, RemoveComplexOperands, RevealFunctions, Shrink};
use rungs_passes::lambda::{
    TypeCheck, UncoverGet, Uniquify, WellKinded, c, closed, generate, optimise,
};
use rungs_targets::x86::{
    BriefRegisters, CodeAnywhere, Draft, Executable, Link, Linkable, PreludeAndConclusion,
    SelectInstructions, Selected,
};
use rungs_targets::x86::{allocate_registers, frame_layout, patch_instructions, remove_jumps};

use crate::{Chain, Compiler, Heap, Input, Ir, Ladder, Pass, Source};

pub(super) fn add(compiler: Compiler) -> Compiler {
    let ladder = Ladder::new("lambda", "rkt", WORD, plain().followed_by(back_end()))
        .on_machine("x86")
        .writing("s")
        .with_optimising(optimising().followed_by(back_end()))
        .with_blocks::<Draft<Selected>>()
        .with_generator(generate);
    compiler.with_ladder(ladder)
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
        .then(optimise::OrderBlocks)
}

fn closures() -> Chain<Source, closed::Tree> {
    Chain::new(Parse)
        .then(TypeCheck::default())
        .then(Shrink)
        .then(Uniquify)
        .then(RevealFunctions::default())
        .then(ConvertAssignments::default())
        .assuming(WellKinded)
        .then(ConvertClosures::default())
}

fn blocks() -> Chain<closed::Tree, c::Tree> {
    Chain::new(LimitFunctions)
        .then(ExposeAllocation::default())
        .assuming(WellKinded)
        .then(UncoverGet::default())
        .then(RemoveComplexOperands)
        .then(ExplicateControl::default())
        .assuming(WellKinded)
}

fn back_end() -> Chain<c::Tree, Executable> {
    collecting_anew(Chain::new(SelectInstructions))
        .followed_by(collecting_anew(Chain::new(allocate_registers())).assuming(BriefRegisters))
        .followed_by(collecting_anew(moving(frame_layout())).assuming(BriefRegisters))
        .followed_by(moving(patch_instructions()).assuming(BriefRegisters))
        .followed_by(moving(remove_jumps()))
        .followed_by(moving(PreludeAndConclusion).assuming(Linkable))
        .followed_by(collecting_anew(moving(Link).assuming(Linkable)))
}

/// A pass after which the collector is another, or has other roots, and so runs at other times.
fn collecting_anew<I: Input, O: Ir>(pass: Chain<I, O>) -> Chain<I, O> {
    pass.assuming(Heap::MayBeFull).assuming(Heap::MayHaveRoom)
}

/// A pass after which functions lie at other addresses.
fn moving<P: Pass + Clone + Send + Sync + 'static>(pass: P) -> Chain<P::Input, P::Output> {
    Chain::new(pass).assuming(CodeAnywhere)
}
