//! The standard compiler, with a language that can swap two variables.

mod ir;
mod lower_swap;

use std::process::ExitCode;

use rungs::prelude::*;

pub fn main() -> ExitCode {
    let chain = Chain::new(Parse::default()).then(lower_swap::LowerSwap);
    let language = FrontEnd::new("swapping", "swap", "tm", chain);
    Compiler::standard().with_front_end(language).main()
}
