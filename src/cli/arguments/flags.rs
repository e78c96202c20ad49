//! The flags that several subcommands share.

use std::ffi::OsString;
use std::io::{self, Read};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::check::Checker;
use crate::{Engine, Settings, Word};

/// The longest timeout, which `inf` stands for.
pub const NO_LIMIT: Duration = Duration::from_secs(365 * 24 * 3600);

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
    /// Use just these of the passes that you have written, and the standard ones for the rest
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Add a pass: a shell command that reads a dump and prints one
    #[arg(long, value_name = "PASS=COMMAND", value_parser = pass_and_command)]
    pub insert_after: Vec<(String, String)>,
    /// Put such a command in place of a pass
    #[arg(long, value_name = "PASS=COMMAND", value_parser = pass_and_command)]
    pub replace: Vec<(String, String)>,
    /// How long such a command may take, or a Rust pass of your own; `inf` for no limit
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
    /// The first size of L_lambda's heap [default: 64K, but 16 where rungs are compared]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    pub heap: Option<usize>,
    /// How um runs [default: the fastest that this host supports]
    #[arg(long, value_parser = PossibleValuesParser::new(["interpret", "native"]).map(engine))]
    pub engine: Option<Engine>,
}

impl Budgets {
    pub fn settings(&self, word: Word) -> Settings {
        let mut settings = Settings::new(word);
        settings.max_memory = self.max_memory.unwrap_or(settings.max_memory);
        settings.memory_words = self.memory;
        settings.heap_bytes = self.heap;
        settings.engine = self.engine.unwrap_or_default();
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

fn engine(name: String) -> Engine {
    if name == "interpret" { Engine::Interpret } else { Engine::Native }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.min(NO_LIMIT.as_secs_f64())))
        .ok_or_else(|| "expected a positive number".to_owned())
}

/// Bytes, or with a unit such as `K`, `MB` or `GiB`. Each unit is a power of 1,024.
pub fn size(text: &str) -> Result<usize, String> {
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
