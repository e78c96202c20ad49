//! How time, memory and code grow with the program: `cargo bench --bench growth [-- LINES] [WORD…]`.
//!
//! For each language, target and shape of program, it runs the command on LINES lines and on ten
//! times as many, and prints the ratios. Growth is linear where they stay near 10, or below.
//! Each WORD keeps only the rows that hold it, as in `-- 10000 tny tm build`.
//!
//! `-- print EXTENSION SHAPE LINES` prints one of the programs, such as `print tny loops 10000`.

mod hostile;
mod lambda;
mod languages;
mod usual;

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

use self::languages::LANGUAGES;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Makes a program of about so many lines.
type Shape = fn(usize) -> String;

const USUAL_LINES: usize = 2_000;
const ROUNDS: usize = 2;
const TARGETS: [&str; 6] = ["tm", "am", "pm", "acc", "um", "x86"];

/// Each kind of work, with its arguments. `dump` runs the program as `frame-layout` left it.
const WORK: [(&str, &[&str]); 5] = [
    ("build", &["build", "--stats", "-o", "built"]),
    ("optimise", &["build", "--stats", "-O", "-o", "built"]),
    ("run", &["run"]),
    ("check", &["check"]),
    ("dump", &["run"]),
];

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["print", extension, shape, lines] => {
            let series =
                all().into_iter().find(|it| (it.extension, it.shape) == (extension, shape));
            println!("{}", (series.ok_or("there is no such program")?.program)(lines.parse()?));
            Ok(())
        }
        [lines, ref words @ ..] if let Ok(lines) = lines.parse() => table(lines, words),
        ref words => table(USUAL_LINES, words),
    }
}

/// The programs of one shape in one language.
struct Series {
    extension: &'static str,
    targets: Vec<&'static str>,
    shape: &'static str,
    program: Box<dyn Fn(usize) -> String>,
    /// Whether they are meant only to be built.
    is_hostile: bool,
}

/// Each language goes to its home, and CSC488, which can say the most, to every target.
fn all() -> Vec<Series> {
    let mut all = Vec::new();
    let mut add = |extension, home, shape, program, is_hostile| {
        let targets = if extension == "488" { TARGETS.into() } else { vec![home] };
        all.push(Series { extension, targets, shape, program, is_hostile });
    };
    for language in &LANGUAGES {
        for (shape, program) in usual::SHAPES.into_iter().filter(|it| it.1(language, 0).is_some()) {
            let program = move |lines| program(language, lines).expect("the language can say it");
            add(language.extension, language.home, shape, Box::new(program) as Box<_>, false);
        }
    }
    hostile::SHAPES.iter().for_each(|it| add("488", "pm", it.0, Box::new(it.1), true));
    lambda::USUAL.iter().for_each(|it| add("rkt", "x86", it.0, Box::new(it.1), false));
    lambda::HOSTILE.iter().for_each(|it| add("rkt", "x86", it.0, Box::new(it.1), true));
    all
}

fn table(lines: usize, words: &[&str]) -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    fs::write(folder.join("input"), "3\n".repeat(lines * 10))?;

    println!("CPU time, peak memory and instructions for {lines} lines and for ten times that");
    for Series { extension, targets, shape, program, is_hostile } in all() {
        let (file, kinds) =
            (format!("program.{extension}"), if is_hostile { &WORK[..2] } else { &WORK });
        for (target, &(work, arguments)) in
            targets.iter().flat_map(|it| kinds.iter().map(move |kind| (it, kind)))
        {
            let row = [extension, target, shape, work];
            if !words.iter().all(|word| row.contains(word)) {
                continue;
            }
            let measure = |lines| {
                fs::write(folder.join(&file), program(lines))?;
                if work != "dump" {
                    return cost(folder, arguments, target, &file);
                }
                let dump = File::create(folder.join("laid_out.ir"))?;
                let dumping = ["build", "--dump-after=frame-layout"];
                rungs(folder, &dumping, target, &file)?.stdout(dump).status()?;
                cost(folder, arguments, target, "laid_out.ir")
            };
            show(row, measure(lines)?, measure(lines * 10)?);
        }
    }
    Ok(())
}

struct Cost {
    milliseconds: f64,
    mebibytes: f64,
    instructions: Option<f64>,
    /// A long program may be too large for its machine.
    succeeded: bool,
}

/// The least that any of the rounds took.
fn cost(folder: &Path, arguments: &[&str], target: &str, file: &str) -> Outcome<Cost> {
    let (mut milliseconds, mut mebibytes, mut succeeded) = (f64::MAX, f64::MAX, true);
    for _ in 0..ROUNDS {
        let ended = rungs(folder, arguments, target, file)?.spawn()?.wait4()?;
        let time = ended.rusage.utime + ended.rusage.stime;
        milliseconds = milliseconds.min(time.as_secs_f64() * 1e3);
        mebibytes = mebibytes.min(ended.rusage.maxrss as f64 / f64::from(1 << 20));
        succeeded &= ended.status.success();
    }
    let said = fs::read_to_string(folder.join("said"))?;
    let instructions = said.lines().find_map(|it| it.strip_prefix("instructions: ")?.parse().ok());
    Ok(Cost { milliseconds, mebibytes, instructions, succeeded })
}

fn rungs(folder: &Path, arguments: &[&str], target: &str, file: &str) -> Outcome<Command> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rungs"));
    command.current_dir(folder).args(arguments).args(["--target", target, file]);
    command.stdin(File::open(folder.join("input"))?).stdout(Stdio::null());
    command.stderr(File::create(folder.join("said"))?);
    Ok(command)
}

fn show([language, target, shape, work]: [&str; 4], short: Cost, long: Cost) {
    let growth = |short: f64, long: f64, unit: &str| {
        format!("{short:7.1} {long:8.1} {unit} {:5.1} times", long / short)
    };
    let time = growth(short.milliseconds, long.milliseconds, "ms");
    let memory = growth(short.mebibytes, long.mebibytes, "MiB");
    let remark = match short.instructions.zip(long.instructions) {
        _ if !short.succeeded || !long.succeeded => "  (refused)".to_owned(),
        Some((short, long)) => format!("  code {:5.1} times", long / short),
        None => String::new(),
    };
    println!("{language:3} {target:3} {shape:11} {work:8} {time} {memory}{remark}");
}

/// What `line` gives for each number below `count`, one to a line.
fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

/// How deeply a program of so many lines nests, so that ten times the usual stay within the limit.
fn depth(lines: usize) -> usize {
    lines * 48 / USUAL_LINES
}
