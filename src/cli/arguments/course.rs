//! The flags with which a teacher sets work and marks it.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::flags::seconds;
use crate::cases;

#[derive(Args, Clone)]
#[command(next_help_heading = "Leaving standard passes to write")]
pub struct Writing {
    /// Write a stub and cases for each of these passes; in a crate that has some, add them
    #[arg(long, value_name = "PASS", value_delimiter = ',', conflicts_with = "exercise")]
    pub write: Vec<String>,
    /// The language whose passes they are
    #[arg(long, requires = "write")]
    pub lang: Option<String>,
    /// The machine whose passes they are [default: the language's home]
    #[arg(long, requires = "write")]
    pub target: Option<String>,
    /// Take them from the optimising chain
    #[arg(short = 'O', requires = "write")]
    pub optimise: bool,
    /// Write the standard passes' own code in place of stubs
    #[arg(long, requires = "write")]
    pub solved: bool,
}

#[derive(Args)]
pub struct Mark {
    /// The crate that students were given
    pub handout: PathBuf,
    /// A folder with one folder for each student
    pub submissions: PathBuf,
    /// The cases; those in a folder with a pass's name are for that pass alone
    #[arg(long, value_name = "DIR")]
    pub cases: PathBuf,
    /// Where to write a row for each submission
    #[arg(long, value_name = "FILE", default_value = "marks.csv")]
    pub csv: PathBuf,
    /// Where to write a report for each [default: `reports` beside the CSV file]
    #[arg(long, value_name = "DIR")]
    pub reports: Option<PathBuf>,
    /// Multiply the points of a pass, of `together` or of `fuzz`
    #[arg(long, value_name = "PART=N", value_delimiter = ',', value_parser = part_and_weight)]
    pub weight: Vec<(String, f64)>,
    /// The share of its points that a case earns if it is right but breaks a bound
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = share)]
    pub over_bound: f64,
    /// Also try each pass on this many generated programs, for one point
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub fuzz: usize,
    /// Which programs to try
    #[arg(long, value_name = "N", default_value_t = 0, requires = "fuzz")]
    pub seed: u64,
    /// How long a pass may take on one program
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    pub timeout: Duration,
    /// Also mark those that have been marked before, and have not changed since
    #[arg(long)]
    pub again: bool,
}

fn part_and_weight(text: &str) -> Result<(String, f64), String> {
    let parts = text.split_once('=').and_then(|(part, it)| Some((part.into(), cases::weight(it)?)));
    parts.ok_or_else(|| "expected a part, `=` and a number".to_owned())
}

fn share(text: &str) -> Result<f64, String> {
    cases::weight(text).filter(|&it| it <= 1.0).ok_or_else(|| "expected 0 to 1".to_owned())
}
