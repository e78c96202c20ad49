//! The command line. It alone uses the terminal, and starts processes.

mod arguments;
mod blame;
mod build;
mod check;
mod choice;
mod compare;
#[cfg(feature = "completions")]
mod completions;
mod console;
mod debug;
mod explore;
mod external;
mod files;
mod fuzz;
mod graph;
mod guard;
mod idle;
mod interrupt;
mod job;
#[cfg(feature = "course")]
mod mark;
mod new;
mod passes;
mod platform;
mod process;
mod progress;
mod run;
mod shrink;
mod stdout;
#[cfg(feature = "course")]
mod task;
mod template;
mod test;
mod tm;
mod trace_code;
mod verdicts;
mod watch;

use std::process::ExitCode;

use self::arguments::Command;
use crate::{Compiler, Diagnostic, Source};

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Success = 0,
    Refused = 1,
    Usage = 2,
    Trapped = 3,
    Fault = 4,
    Inconclusive = 5,
}

/// What a step of a command gives. An error has been reported already.
type Outcome<T = ()> = Result<T, Status>;

impl Compiler {
    /// Runs the command line, with every subcommand working on this compiler's chains.
    ///
    /// To survive a pass that hangs or crashes, it may start the program again as a second process.
    /// So a `main` should do nothing before this but put the compiler together.
    pub fn main(&self) -> ExitCode {
        guard::answer(self).unwrap_or_else(|| match arguments::read() {
            Ok((command, flags)) => {
                // A second process leaves this to the first.
                if guard::Orders::received().is_none() {
                    idle::warn_of_all(self, &flags);
                }
                guard::guard(self, &command, || {
                    carry_out(self, &command).err().unwrap_or(Status::Success)
                })
            }
            Err(status) => ExitCode::from(status as u8),
        })
    }
}

fn carry_out(compiler: &Compiler, command: &Command) -> Outcome {
    let asked = command.choice().map(|choice| &choice.only).filter(|names| !names.is_empty());
    let narrowed = asked.map(|names| choice::only(compiler, names)).transpose()?;
    let compiler = narrowed.as_ref().unwrap_or(compiler);
    match command {
        Command::Run(arguments) => run::run(compiler, arguments),
        Command::Build(arguments) => build::build(compiler, arguments),
        Command::Check(arguments) => check::check(compiler, arguments),
        Command::Compare(arguments) => compare::compare(compiler, arguments),
        Command::Explore(arguments) => explore::explore(compiler, arguments),
        Command::Debug(arguments) => debug::debug(compiler, arguments),
        Command::Passes(arguments) => passes::passes(compiler, arguments),
        Command::Graph(arguments) => graph::graph(compiler, arguments),
        Command::Fuzz(arguments) => fuzz::fuzz(compiler, arguments),
        Command::Shrink(arguments) => shrink::shrink(compiler, arguments),
        Command::Test(arguments) => test::test(compiler, arguments),
        Command::New(arguments) => new::new(arguments),
        #[cfg(feature = "course")]
        Command::Mark(arguments) => mark::mark(arguments),
        Command::Tm { file, numbers, memory } => tm::tm(file, numbers, *memory),
        #[cfg(feature = "completions")]
        Command::Completions { shell } => completions::completions(compiler, *shell),
    }
}

impl Status {
    /// The one status for several targets or cases.
    fn worst(all: &[Self]) -> Self {
        let by_weight = [Self::Usage, Self::Fault, Self::Refused, Self::Inconclusive];
        by_weight.into_iter().find(|status| all.contains(status)).unwrap_or(Self::Success)
    }

    fn into_outcome(self) -> Outcome {
        if self == Self::Success { Ok(()) } else { Err(self) }
    }
}

/// Reports an error that is about no file's text.
impl From<Diagnostic> for Status {
    fn from(error: Diagnostic) -> Self {
        console::report(&error, &Source::new("", ""));
        match error.kind {
            "usage" => Self::Usage,
            Diagnostic::PASS => Self::Fault,
            _ => Self::Refused,
        }
    }
}

fn usage(message: impl Into<String>) -> Status {
    Diagnostic::error("usage", message).into()
}
