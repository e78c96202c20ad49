//! The examples in `--help`, and the advice for a command line that cannot be read.

use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{ArgMatches, CommandFactory, FromArgMatches};

use super::{Arguments, Command};
use crate::Diagnostic;
use crate::cli::Outcome;

/// Each is shown in the help of the subcommand that it starts with.
const EXAMPLES: &[&str] = &[
    "run factorial.tny --input 5",
    "run factorial.tny --input 5 --stop-after flatten --trace",
    "build factorial.tny --target um -O",
    "build factorial.tny --dump-after=all --diff",
    "build factorial.tny --textbook --trace-code -o -",
    "check factorial.tny --target all --input 5",
    "compare flatten factorial.tny",
    "explore factorial.epl --input 3 -o factorial.html",
    "explore factorial.tny --input 3 -O --beside plain",
    "debug factorial.epl --input 3 --stop-after frame-layout",
    "passes --lang tiny --target am -O",
    "graph factorial.tny -O --interference",
    "fuzz --count 5000 --target all --out failures",
    "shrink minimum.tny --textbook -o small.tny",
    "test cases --target all --junit marks.xml",
    "new mine --exercise fold",
    #[cfg(feature = "course")]
    "new mine --write frame-layout,select --target pm",
    #[cfg(feature = "course")]
    "mark week5 submissions --cases hidden --fuzz 200 --seed 7",
    "tm factorial.tm",
    #[cfg(feature = "completions")]
    "completions bash",
];

/// The whole command line, with its help.
pub fn grammar() -> clap::Command {
    Arguments::command().mut_subcommands(|command| {
        let own = EXAMPLES.iter().filter(|line| line.split(' ').next() == Some(command.get_name()));
        let lines: String = own.map(|line| format!("\n  rungs {line}")).collect();
        let more = command.get_after_help().map(|more| format!("\n\n{more}")).unwrap_or_default();
        command.after_help(format!("For example:{lines}{more}"))
    })
}

/// Reads this process's command line, and also gives its flags as they were typed. Asking for help
/// ends the process.
pub fn read() -> Outcome<(Command, ArgMatches)> {
    let matches = grammar().try_get_matches();
    match matches.and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches))) {
        Ok((arguments, matches)) => Ok((arguments.command, matches)),
        Err(error) => match (error.kind(), error.get(ContextKind::InvalidSubcommand)) {
            (ErrorKind::InvalidSubcommand, Some(word)) => Err(unknown(&word.to_string()).into()),
            _ => error.exit(),
        },
    }
}

fn unknown(word: &str) -> Diagnostic {
    let error = Diagnostic::error("usage", format!("there is no subcommand `{word}`"));
    if Path::new(word).extension().is_some() {
        return error.help(format!("say what to do with the file, as in `rungs run {word}`"));
    }
    let grammar = grammar();
    let known = grammar.get_subcommands().map(clap::Command::get_name);
    error.help("`rungs --help` lists them").suggest(word, known)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_subcommand_has_an_example_that_is_valid() {
        let shown = EXAMPLES.iter().map(|line| {
            let matches = grammar().try_get_matches_from(format!("rungs {line}").split(' '));
            matches.unwrap().subcommand_name().unwrap().to_owned()
        });
        let mut shown: Vec<String> = shown.collect();
        shown.dedup();
        assert_eq!(shown, grammar().get_subcommands().map(|it| it.get_name()).collect::<Vec<_>>());
    }
}
