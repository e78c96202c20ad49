//! The subcommands and their flags. The doc comments are the text of `--help`.

#[cfg(feature = "course")]
mod course;
mod flags;
mod help;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

#[cfg(feature = "course")]
pub use self::course::{Mark, Writing};
pub use self::flags::{Budgets, Choice, NO_LIMIT, Running, Watching};
#[cfg(feature = "completions")]
pub use self::help::grammar;
pub use self::help::read;

/// A compiler that is a ladder of small passes: dump any rung, run any rung, find the wrong pass.
#[derive(Parser)]
#[command(name = "rungs", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile if need be, then run
    Run(Run),
    /// Compile to a file of machine code
    Build(Build),
    /// Run the program after every pass, compare, and name the first pass that is wrong
    Check(Check),
    /// Show how the output of a pass that you have written differs from the standard one's
    Compare(Compare),
    /// Write one HTML page of the whole compilation
    Explore(Explore),
    /// Step through any rung or machine
    Debug(Debug),
    /// List a chain's passes
    Passes(Passes),
    /// Print each routine's control-flow graph as DOT, for Graphviz to draw
    Graph(Graph),
    /// Check generated programs until one fails, and shrink that
    Fuzz(Fuzz),
    /// Cut a failing program down, and print it
    Shrink(Shrink),
    /// Check a folder of cases
    Test(Test),
    /// Start a crate with a pass of your own, an exercise, or standard passes left to write
    #[command(after_help = format!("For --exercise, {}", super::template::exercises()))]
    New(New),
    /// Mark a class. Each submission is code that runs with your rights
    #[cfg(feature = "course")]
    Mark(Mark),
    /// Load a file into the original TM simulator's console
    Tm {
        /// Machine code for tm
        file: PathBuf,
        /// Numbers to put in the data words 1, 2 and so on
        #[arg(value_name = "N", allow_negative_numbers = true)]
        numbers: Vec<i32>,
        /// The words of each memory [default: 1024]
        #[arg(long, value_name = "WORDS")]
        memory: Option<usize>,
    },
    /// Print a script that lets a shell complete these commands
    #[cfg(feature = "completions")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// The flags that choose its chain, if it has one.
    pub fn choice(&self) -> Option<&Choice> {
        match self {
            Self::Run(Run { chain, .. })
            | Self::Build(Build { chain, .. })
            | Self::Check(Check { chain, .. })
            | Self::Compare(Compare { chain, .. })
            | Self::Explore(Explore { chain, .. })
            | Self::Debug(Debug { chain, .. })
            | Self::Passes(Passes { chain, .. })
            | Self::Graph(Graph { chain, .. })
            | Self::Fuzz(Fuzz { chain, .. })
            | Self::Shrink(Shrink { chain, .. })
            | Self::Test(Test { chain, .. }) => Some(chain),
            _ => None,
        }
    }
}

#[derive(Args)]
pub struct Run {
    /// Source, a dump (.ir) or machine code
    pub file: PathBuf,
    /// Run the output of this pass
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    /// Print each state on standard error
    #[arg(long)]
    pub trace: bool,
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub watching: Watching,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct Build {
    /// Source, or a dump (.ir)
    pub file: PathBuf,
    /// Where to write; `-` is standard output [default: FILE with the machine's extension]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Have the file ask for this many words of memory, on a machine that allows it
    #[arg(long, value_name = "WORDS")]
    pub memory: Option<usize>,
    /// The first size of L_lambda's heap [default: 64K]
    #[arg(long, value_name = "BYTES", value_parser = flags::size)]
    pub heap: Option<usize>,
    /// Add the original TINY compiler's tracing comments to a file for tm
    #[arg(long)]
    pub trace_code: bool,
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub watching: Watching,
}

#[derive(Args)]
pub struct Check {
    /// Source, or a dump (.ir)
    pub file: PathBuf,
    /// Print one line of JSON for each target
    #[arg(long)]
    pub json: bool,
    /// End the chain at this pass; a later one that is unwritten or wrong does not matter
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub watching: Watching,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct Compare {
    /// One that `rungs new --write` has left to you
    pub pass: String,
    /// Source, or a dump (.ir)
    pub file: PathBuf,
    #[command(flatten)]
    pub chain: Choice,
}

#[derive(Args)]
pub struct Explore {
    /// Source, a dump (.ir) or machine code
    pub file: PathBuf,
    /// Where to write; `-` is standard output [default: FILE with the extension html]
    #[arg(short, long, value_name = "PAGE")]
    pub output: Option<PathBuf>,
    /// How many steps of each rung's run the page holds
    #[arg(long, value_name = "N", default_value_t = 2000)]
    pub record_steps: usize,
    /// End the chain at this pass; a later one that is unwritten or wrong does not matter
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    /// Put a second chain beside the first
    #[arg(long, value_name = "CHAIN")]
    pub beside: Option<Beside>,
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Beside {
    Plain,
    Optimising,
    Textbook,
    Standard,
}

#[derive(Args)]
pub struct Debug {
    /// Source, a dump (.ir) or machine code
    pub file: PathBuf,
    /// Step through the output of this pass
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct Passes {
    /// A file whose chain to list
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub chain: Choice,
}

#[derive(Args)]
pub struct Graph {
    /// Source, or a dump (.ir)
    pub file: PathBuf,
    /// Print only this routine's graph
    #[arg(long, value_name = "NAME")]
    pub routine: Option<String>,
    /// Take the output of this pass [default: the last that has blocks and no registers]
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    /// Print the interference graph in its place
    #[arg(long)]
    pub interference: bool,
    #[command(flatten)]
    pub chain: Choice,
}

#[derive(Args)]
pub struct Fuzz {
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub count: usize,
    /// Which programs to try
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Splice the programs in this folder, in place of the language's own way to make some
    #[arg(long, value_name = "DIR")]
    pub samples: Option<PathBuf>,
    /// Save the shrunk failure in this folder, as a case for `test`
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Print one line of JSON for each target
    #[arg(long)]
    pub json: bool,
    /// Skip a program after this many steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// End the chain at this pass; a later one that is unwritten or wrong does not matter
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    #[command(flatten)]
    pub chain: Choice,
}

#[derive(Args)]
pub struct Shrink {
    /// A program on which `check` blames a pass
    pub file: PathBuf,
    /// Write the shrunk program here, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Print the shrunk program and its check as one line of JSON
    #[arg(long)]
    pub json: bool,
    /// End the chain at this pass; a later one that is unwritten or wrong does not matter
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct Test {
    /// Programs, each with NAME.in, NAME.out and the like beside it
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Print one line of JSON for each case and target
    #[arg(long)]
    pub json: bool,
    /// Also write the marks as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Also write them as Gradescope's results.json
    #[arg(long, value_name = "FILE")]
    pub gradescope: Option<PathBuf>,
    /// Write each case's expected results, as the standard chain gives them
    #[arg(long, conflicts_with_all = ["json", "junit", "gradescope", "target", "textbook", "optimise", "insert_after", "replace"])]
    pub record: bool,
    #[arg(long, hide = true, num_args = 3, allow_hyphen_values = true)]
    pub worker: Option<Vec<OsString>>,
    /// Work for `mark`: have each line of JSON list the passes that have run inside the written ones
    #[arg(long, hide = true)]
    pub marking: bool,
    /// End the chain at this pass; a later one that is unwritten or wrong does not matter
    #[arg(long, value_name = "PASS")]
    pub stop_after: Option<String>,
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub budgets: Budgets,
}

#[derive(Args)]
pub struct New {
    /// The folder to write it in
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Write this exercise's task, stub and cases
    #[arg(long, value_name = "NAME")]
    pub exercise: Option<String>,
    /// Where the crate gets rungs: a folder, a git `URL#REVISION` or a version [default: where this
    /// command came from]
    #[arg(long, value_name = "SOURCE")]
    pub from: Option<String>,
    #[cfg(feature = "course")]
    #[command(flatten)]
    pub writing: Writing,
}
