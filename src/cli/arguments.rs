//! The subcommands and their flags. The doc comments are the text of `--help`.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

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

#[derive(Args, Clone)]
#[command(next_help_heading = "Choosing the chain")]
pub struct Choice {
    /// The machine; `check` also takes `all` [default: the language's home]
    #[arg(long)]
    pub target: Option<String>,
    /// The language, where the file's extension does not tell
    #[arg(long)]
    pub lang: Option<String>,
    /// Give the course's own code, on the language's home machine
    #[arg(long)]
    pub textbook: bool,
}

#[derive(Args)]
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

impl Running {
    pub fn settings(&self, word: Word) -> Settings {
        let mut settings = Settings::new(word);
        settings.max_memory = self.max_memory.unwrap_or(settings.max_memory);
        settings.memory_words = self.memory;
        settings
    }

    pub fn input(&self) -> Box<dyn Read + '_> {
        match &self.input {
            Some(text) => Box::new(text.as_encoded_bytes()),
            None => Box::new(io::stdin()),
        }
    }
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
