//! The standard compiler. Its chains are put together as a student's are.
//!
//! Each course has a file, which adds its language and its machine and lists that machine's
//! chain. The stretches that all chains share are here.

mod csc488_pm;
mod epl_am;
mod imp_acc;
#[cfg(feature = "lambda")]
mod lambda;
mod optimising;
mod pl0;
mod sum_um;
mod tiny_tm;
#[cfg(feature = "x86")]
mod x86_64;

use rungs_passes::ir::{flat, numeric, source, typed};
use rungs_passes::{
    Booleans, LowerRepeat, LowerWhile, Resolve, ShortCircuit, Typecheck, WellTyped,
};
use rungs_passes::{BoundsChecks, Flatten, FrameLayout, Frames, LowerClear, Subscripts};

pub use self::csc488_pm::pm;
pub use self::epl_am::am;
pub use self::imp_acc::acc;
pub use self::optimising::{for_registers, for_stack, optimisations};
pub use self::sum_um::um;
pub use self::tiny_tm::tm;
#[cfg(feature = "x86")]
pub use self::x86_64::x86;
use crate::{Chain, Compiler};
use crate::{Operands, Pass};

impl Compiler {
    /// Every course language, and every course machine.
    pub fn standard() -> Self {
        let courses =
            [tiny_tm::add, epl_am::add, csc488_pm::add, imp_acc::add, sum_um::add, pl0::add];
        let compiler = courses.iter().fold(Self::default(), |compiler, add| add(compiler));
        #[cfg(feature = "x86")]
        let compiler = x86_64::add(compiler);
        #[cfg(feature = "lambda")]
        let compiler = lambda::add(compiler);
        compiler.declared_standard()
    }
}

/// A target's `select`, with what it takes for granted: that frames are as `frames` says, that an
/// index stays in its array, and that `&` and `|` get truth values.
pub fn selecting<P>(select: P, frames: Frames) -> Chain<P::Input, P::Output>
where
    P: Pass + Clone + Send + Sync + 'static,
{
    let select = Chain::new(select).assuming(frames);
    select.assuming(Operands::StayInArrays).assuming(Operands::AreTruths)
}

/// The passes that decide whether a program is valid.
pub fn checks() -> Chain<source::Tree, typed::Tree> {
    Chain::new(Resolve::default()).then(Typecheck)
}

/// The passes that leave one loop, one conditional expression and one kind of value.
pub fn control() -> Chain<typed::Tree, numeric::Tree> {
    Chain::new(LowerWhile).then(LowerRepeat).then(ShortCircuit).then(Booleans).assuming(WellTyped)
}

/// The passes that put variables in frames, and code in blocks.
pub fn storage(frames: Frames) -> Chain<numeric::Tree, flat::Tree> {
    Chain::new(BoundsChecks::default())
        .then(Subscripts::default())
        .then(FrameLayout::new(frames))
        .then(LowerClear)
        .then(Flatten::default())
}
