//! The subcommands and their flags. The doc comments are the text of `--help`.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use crate::check::Checker;
use crate::{Settings, Word};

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
    /// Start a crate with a pass of your own, or with one of the book's exercises
    #[command(after_help = format!("For --exercise, {}", super::new::exercises()))]
    New(New),
    /// Load a file into the original TM simulator's console
    Tm {
        /// Machine code for tm
        file: PathBuf,
        /// The words of each memory [default: 1024]
        #[arg(long, value_name = "WORDS")]
        memory: Option<usize>,
    },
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
    #[command(flatten)]
    pub chain: Choice,
    #[command(flatten)]
    pub watching: Watching,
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
    /// Save the shrunk failure in this folder, as a case for `test`
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Print one line of JSON for each target
    #[arg(long)]
    pub json: bool,
    /// Skip a program after this many steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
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
    /// Write each case's expected results, as the standard chain gives them
    #[arg(long, conflicts_with_all = ["json", "junit", "target", "textbook", "optimise", "insert_after", "replace"])]
    pub record: bool,
    #[arg(long, hide = true, num_args = 3, allow_hyphen_values = true)]
    pub worker: Option<Vec<OsString>>,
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
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Choosing the chain")]
pub struct Choice {
    /// The machine; `check`, `fuzz` and `test` also take `all` [default: the language's home]
    #[arg(long)]
    pub target: Option<String>,
    /// The language, where the file's extension does not tell
    #[arg(long)]
    pub lang: Option<String>,
    /// Give the course's own code, on the language's home machine
    #[arg(long)]
    pub textbook: bool,
    /// Use the optimising chain
    #[arg(short = 'O', conflicts_with = "textbook")]
    pub optimise: bool,
    /// Add a pass: a shell command that reads a dump and prints one
    #[arg(long, value_name = "PASS=COMMAND", value_parser = pass_and_command)]
    pub insert_after: Vec<(String, String)>,
    /// Put such a command in place of a pass
    #[arg(long, value_name = "PASS=COMMAND", value_parser = pass_and_command)]
    pub replace: Vec<(String, String)>,
    /// How long such a command may take, and under `test` any pass
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Watching the passes")]
pub struct Watching {
    /// Print the program after these passes, or after `all`
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    pub dump_after: Vec<String>,
    /// Dump only what each pass changed
    #[arg(long, requires = "dump_after")]
    pub diff: bool,
    /// Print the time of each pass on standard error
    #[arg(long)]
    pub time_passes: bool,
    /// Print the size of the code, and the steps taken, on standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct Running {
    /// The program's input [default: standard input]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub input: Option<OsString>,
    #[command(flatten)]
    pub budgets: Budgets,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct Budgets {
    /// Give up after this many steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Give up when the program's data outgrows this, as in 64M [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<usize>,
    /// The words of memory, on a machine that allows it
    #[arg(long, value_name = "WORDS")]
    pub memory: Option<usize>,
}

impl Budgets {
    pub fn settings(&self, word: Word) -> Settings {
        let mut settings = Settings::new(word);
        settings.max_memory = self.max_memory.unwrap_or(settings.max_memory);
        settings.memory_words = self.memory;
        settings
    }

    pub fn checker(&self, word: Word) -> Checker {
        Checker { max_steps: self.max_steps, ..Checker::new(self.settings(word)) }
    }
}

impl Running {
    pub fn input(&self) -> Box<dyn Read + '_> {
        match &self.input {
            Some(text) => Box::new(text.as_encoded_bytes()),
            None => Box::new(io::stdin()),
        }
    }
}

fn pass_and_command(text: &str) -> Result<(String, String), String> {
    let parts = text.split_once('=').filter(|(_, command)| !command.trim().is_empty());
    parts
        .map(|(pass, command)| (pass.to_owned(), command.to_owned()))
        .ok_or_else(|| "expected a pass, `=` and a command".to_owned())
}

fn seconds(text: &str) -> Result<Duration, String> {
    const YEAR: f64 = 365.0 * 24.0 * 3600.0;
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.min(YEAR)))
        .ok_or_else(|| "expected a positive number".to_owned())
}

/// Bytes, or with a unit such as `K`, `MB` or `GiB`. Each unit is a power of 1,024.
fn size(text: &str) -> Result<usize, String> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim().to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        _ => None,
    };
    let bytes = digits
        .parse::<usize>()
        .ok()
        .zip(shift)
        .and_then(|(count, shift)| count.checked_mul(1 << shift));
    bytes.ok_or_else(|| "expected a number of bytes, or one with K, M or G".to_owned())
}
