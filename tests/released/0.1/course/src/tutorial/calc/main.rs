//! The standard compiler, with the language Calc.

mod parse;

use std::process::ExitCode;

use rungs::prelude::*;

#[derive(pest_derive::Parser)]
#[grammar = "calc.pest"]
struct Grammar;

pub fn main() -> ExitCode {
    let calc = FrontEnd::new("calc", "calc", "tm", Chain::new(parse::ParseCalc));
    Compiler::standard().with_front_end(calc).main()
}
