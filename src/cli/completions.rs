//! `rungs completions`

use std::collections::BTreeSet;

use clap::Arg;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;

use super::{Outcome, arguments, console};
use crate::{Compiler, Variant};

pub fn completions(compiler: &Compiler, shell: Shell) -> Outcome {
    let mut grammar = arguments::grammar()
        .mut_subcommands(|command| command.mut_args(|flag| with_values(flag, compiler)));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut grammar, "rungs", &mut script);
    console::output(script)
}

/// Lets a flag offer the names that this compiler knows.
fn with_values(flag: Arg, compiler: &Compiler) -> Arg {
    let targets = compiler.machines();
    let names: BTreeSet<&str> = match flag.get_id().as_str() {
        "lang" => compiler.languages().map(|front_end| front_end.name).collect(),
        "target" => targets.map(|target| target.name).chain(["all"]).collect(),
        "stop_after" | "dump_after" => {
            let variants = [Variant::Plain, Variant::Textbook, Variant::Optimising];
            let chains = targets.flat_map(|target| variants.map(|variant| target.chain(variant)));
            let passes = chains.flat_map(|chain| chain.passes()).map(|pass| pass.name());
            passes.chain(["parse"]).collect()
        }
        _ => return flag,
    };
    flag.value_parser(PossibleValuesParser::new(names.into_iter().map(str::to_owned)))
}
