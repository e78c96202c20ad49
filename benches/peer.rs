//! Races `rungs` against another program on one file, and prints ratios of CPU time and peak memory.
//!
//! ```sh
//! cargo bench --bench peer -- path/to/um sandmark.umz run --engine native
//! ```
//!
//! The two take turns, so that a change in the machine's load falls on both alike.

use std::error::Error;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Parser;
use wait4::Wait4;

/// Runs `PEER PROGRAM` and `rungs ARGUMENTS… PROGRAM` in turn
#[derive(Parser)]
#[command(arg_required_else_help = true)]
struct Arguments {
    /// How often to run each
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// The file that both read as their standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Another one for the peer, which may want commands too
    #[arg(long, value_name = "FILE")]
    peer_input: Option<PathBuf>,
    /// The peer's binary
    peer: PathBuf,
    /// The file that both are given
    program: PathBuf,
    /// What rungs is given before that
    #[arg(default_value = "run", trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

struct Cost {
    seconds: f64,
    mebibytes: f64,
    output: Vec<u8>,
}

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo adds this flag.
    let given: Vec<OsString> = std::env::args_os().filter(|word| word != "--bench").collect();
    if given.len() == 1 {
        println!("This benchmark needs a peer: see `cargo bench --bench peer -- --help`.");
        return Ok(());
    }
    let Arguments { rounds, input, peer_input, peer, program, arguments } =
        Arguments::parse_from(given);

    // Both work on a copy with a plain name, so nothing is written beside the program.
    let (folder, peer) = (tempfile::tempdir()?, fs::canonicalize(peer)?);
    let name = Path::new("program").with_extension(program.extension().unwrap_or_default());
    fs::copy(&program, folder.path().join(&name))?;

    let mut costs = Vec::new();
    for _ in 0..rounds {
        let (mut ours, mut theirs) =
            (Command::new(env!("CARGO_BIN_EXE_rungs")), Command::new(&peer));
        let ours = measure(ours.args(&arguments).arg(&name), folder.path(), input.as_ref())?;
        let theirs =
            measure(theirs.arg(&name), folder.path(), peer_input.as_ref().or(input.as_ref()))?;
        costs.push((ours, theirs));
    }

    println!("{:18} {:>9} {:>9} {:>7}  range of the ratio", "median", "rungs", "peer", "ratio");
    row("CPU time, s", &costs, |cost| cost.seconds);
    row("peak memory, MiB", &costs, |cost| cost.mebibytes);
    let is_same = costs.iter().all(|(ours, theirs)| ours.output == theirs.output);
    println!("The two print {}.", if is_same { "the same" } else { "different things" });
    Ok(())
}

fn measure(
    command: &mut Command,
    folder: &Path,
    input: Option<&PathBuf>,
) -> Result<Cost, Box<dyn Error>> {
    let input = input.map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from);
    let (output, messages) = (folder.join("output"), folder.join("messages"));
    command.stdin(input).stdout(File::create(&output)?).stderr(File::create(&messages)?);
    let end = command.current_dir(folder).spawn()?.wait4()?;
    if !end.status.success() {
        eprint!("{}", String::from_utf8_lossy(&fs::read(messages)?));
        return Err(format!("{command:?} ended with {}", end.status).into());
    }
    Ok(Cost {
        seconds: (end.rusage.utime + end.rusage.stime).as_secs_f64(),
        mebibytes: end.rusage.maxrss as f64 / f64::from(1 << 20),
        output: fs::read(output)?,
    })
}

fn row(name: &str, costs: &[(Cost, Cost)], figure: fn(&Cost) -> f64) {
    let sorted = |of: &dyn Fn(f64, f64) -> f64| {
        let mut all: Vec<f64> = costs.iter().map(|(a, b)| of(figure(a), figure(b))).collect();
        all.sort_by(f64::total_cmp);
        all
    };
    let (ours, theirs, ratios) = (sorted(&|a, _| a), sorted(&|_, b| b), sorted(&|a, b| a / b));
    let (middle, last) = (costs.len() / 2, costs.len() - 1);
    println!(
        "{name:18} {:9.3} {:9.3} {:7.2}  {:.2} to {:.2}",
        ours[middle], theirs[middle], ratios[middle], ratios[0], ratios[last]
    );
}
