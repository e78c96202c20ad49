//! How time and memory grow with the program: `cargo bench --bench growth [-- LINES] [WORD…]`.
//!
//! For each language, target and shape of program, it runs the command on LINES lines and on ten
//! times as many, and prints the ratios. Growth is linear where they stay near 10, or below.
//! Each WORD keeps only the rows that hold it, as in `-- 10000 tny tm build`.
//!
//! `-- print EXTENSION SHAPE LINES` prints one of the programs, such as `print tny loops 10000`.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

type Outcome<T> = Result<T, Box<dyn Error>>;

const USUAL_LINES: usize = 2_000;
const ROUNDS: usize = 2;
const TARGETS: [&str; 5] = ["tm", "am", "pm", "acc", "um"];

/// Each kind of work, with its arguments. `dump` runs the program as `flatten` left it.
const WORK: [(&str, &[&str]); 5] = [
    ("build", &["build", "-o", "built"]),
    ("optimise", &["build", "-O", "-o", "built"]),
    ("run", &["run"]),
    ("check", &["check"]),
    ("dump", &["run"]),
];

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["print", extension, shape, lines] => {
            let language = LANGUAGES.iter().find(|language| language.extension == extension);
            let (_, shape) = SHAPES.iter().find(|it| it.0 == shape).ok_or("no such shape")?;
            let program = shape(language.ok_or("no such extension")?, lines.parse()?);
            println!("{}", program.ok_or("that language has no program of that shape")?);
            Ok(())
        }
        [lines, ref words @ ..] if let Ok(lines) = lines.parse() => table(lines, words),
        ref words => table(USUAL_LINES, words),
    }
}

/// Each language goes to its home, and the last, which can say the most, to every target.
fn table(lines: usize, words: &[&str]) -> Outcome<()> {
    let [others @ .., richest] = &LANGUAGES;
    let homes = others.iter().map(|language| (language, language.home));
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("input"), "3\n".repeat(lines * 10))?;

    println!("CPU time and peak memory for {lines} lines and for ten times that");
    for (language, target) in homes.chain(TARGETS.map(|target| (richest, target))) {
        for (shape, generate) in SHAPES {
            for (work, arguments) in WORK {
                let row = [language.extension, target, shape, work];
                if !words.iter().all(|word| row.contains(word)) {
                    continue;
                }
                let programs = [lines, lines * 10].map(|lines| generate(language, lines));
                let [Some(short), Some(long)] = programs else { continue };
                let file = format!("program.{}", language.extension);
                let measure = |program: String| {
                    fs::write(folder.path().join(&file), program)?;
                    if work != "dump" {
                        return cost(folder.path(), arguments, target, &file);
                    }
                    let dump = File::create(folder.path().join("flat.ir"))?;
                    let dumping = ["build", "--dump-after=flatten"];
                    rungs(folder.path(), &dumping, target, &file)?.stdout(dump).status()?;
                    cost(folder.path(), arguments, target, "flat.ir")
                };
                show(row, measure(short)?, measure(long)?);
            }
        }
    }
    Ok(())
}

struct Cost {
    milliseconds: f64,
    mebibytes: f64,
    /// A long program may be too large for its machine.
    succeeded: bool,
}

/// The least that any of the rounds took.
fn cost(folder: &Path, arguments: &[&str], target: &str, file: &str) -> Outcome<Cost> {
    let mut least = Cost { milliseconds: f64::MAX, mebibytes: f64::MAX, succeeded: true };
    for _ in 0..ROUNDS {
        let ended = rungs(folder, arguments, target, file)?.spawn()?.wait4()?;
        let time = ended.rusage.utime + ended.rusage.stime;
        least.milliseconds = least.milliseconds.min(time.as_secs_f64() * 1e3);
        least.mebibytes = least.mebibytes.min(ended.rusage.maxrss as f64 / f64::from(1 << 20));
        least.succeeded &= ended.status.success();
    }
    Ok(least)
}

fn rungs(folder: &Path, arguments: &[&str], target: &str, file: &str) -> Outcome<Command> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rungs"));
    command.current_dir(folder).args(arguments).args(["--target", target, file]);
    command.stdin(File::open(folder.join("input"))?).stdout(Stdio::null()).stderr(Stdio::null());
    Ok(command)
}

fn show([language, target, shape, work]: [&str; 4], short: Cost, long: Cost) {
    let growth = |short: f64, long: f64, unit: &str| {
        format!("{short:7.1} {long:8.1} {unit} {:5.1} times", long / short)
    };
    let time = growth(short.milliseconds, long.milliseconds, "ms");
    let memory = growth(short.mebibytes, long.mebibytes, "MiB");
    let remark = if short.succeeded && long.succeeded { "" } else { "  (refused)" };
    println!("{language:3} {target:3} {shape:11} {work:8} {time} {memory}{remark}");
}

/// Makes a program of about so many lines, if the language can say it. No value in it passes 999.
type Shape = fn(&Language, usize) -> Option<String>;

const SHAPES: [(&str, Shape); 7] = [
    ("loops", |language, lines| Some(loops(language, lines, 30, ""))),
    ("variables", |language, lines| Some(loops(language, lines, lines / 5 + 5, ""))),
    ("comments", |language, lines| Some(loops(language, lines / 2, 30, language.comment?))),
    ("straight", straight),
    ("expression", expression),
    ("nesting", nesting),
    ("routines", routines),
];

/// One loop after another, over a pool of variables. `comment` follows each of their lines.
fn loops(language: &Language, lines: usize, variables: usize, comment: &str) -> String {
    let body = (0..lines / 10).map(|number| language.a_loop(number, variables));
    let body = body.map(|a_loop| a_loop.replace('\n', &format!("\n{comment}")));
    language.program(variables, "", body)
}

/// One basic block, in which every other variable is new.
fn straight(language: &Language, lines: usize) -> Option<String> {
    let variables = lines / 2 + 3;
    let body = (0..lines).map(|line| {
        let [a, b, c] = [0, 1, 2].map(|offset| name(line / 2 + offset));
        match line % 10 {
            0 => fill(language.read, &[&a]),
            9 => fill(language.write, &[&b]),
            _ => fill(language.assign, &[&c, &format!("({a} * 2 + {b}) / 3")]),
        }
    });
    Some(language.program(variables, "", body))
}

/// One sum, with a term on each line.
fn expression(language: &Language, lines: usize) -> Option<String> {
    let variables = lines / 10 + 1;
    let terms = (0..lines).map(|line| format!("{} / {}", name(line % variables), line % 90 + 4));
    let reads = (0..variables).map(|number| fill(language.read, &[&name(number)]));
    let sum = fill(language.write, &[&terms.collect::<Vec<_>>().join(" +\n")]);
    Some(language.program(variables, "", reads.chain([sum])))
}

/// Conditionals within one another, again and again.
fn nesting(language: &Language, lines: usize) -> Option<String> {
    const DEPTH: usize = 25;
    let variables = lines / 20 + 1;
    let nest = |number: usize| {
        (0..DEPTH).fold(fill(language.write, &["1"]), |inner, level| {
            let [a, b] = [0, 1].map(|offset| name((number * DEPTH + level + offset) % variables));
            fill(
                language.conditional,
                &[&format!("{a} < {b} + 1"), &inner, &fill(language.read, &[&a])],
            )
        })
    };
    Some(language.program(variables, "", (0..lines / (4 * DEPTH)).map(nest)))
}

/// A routine for each loop. Each is called by the main program.
fn routines(language: &Language, lines: usize) -> Option<String> {
    let (routine, call) = language.routine?;
    let names = (0..lines / 12).map(|number| format!("p{number}"));
    let routines = names.clone().enumerate();
    let routines =
        routines.map(|(number, name)| fill(routine, &[&name, &language.a_loop(number, 30)]));
    Some(language.program(
        30,
        &routines.collect::<String>(),
        names.map(|name| fill(call, &[&name])),
    ))
}

/// A name of letters alone, as TINY wants.
fn name(number: usize) -> String {
    let letters = number.to_string().into_bytes().into_iter().map(|digit| digit - b'0' + b'a');
    ['v'].into_iter().chain(letters.map(char::from)).collect()
}

/// Puts one of `parts` in place of each `$`.
fn fill(template: &str, parts: &[&str]) -> String {
    template
        .split('$')
        .zip(parts.iter().chain([&""]))
        .flat_map(|(text, part)| [text, part])
        .collect()
}

/// How one language spells each construct.
struct Language {
    extension: &'static str,
    home: &'static str,
    /// It takes the variables, the routines and the body.
    program: &'static str,
    variable: Option<&'static str>,
    separator: &'static str,
    assign: &'static str,
    read: &'static str,
    write: &'static str,
    conditional: &'static str,
    /// It goes round while `i` is below 4.
    repetition: &'static str,
    /// A definition and a call.
    routine: Option<(&'static str, &'static str)>,
    comment: Option<&'static str>,
}

impl Language {
    fn program(
        &self,
        variables: usize,
        routines: &str,
        body: impl Iterator<Item = String>,
    ) -> String {
        let declare = |number| Some(fill(self.variable?, &[&name(number)]));
        let variables: String = (0..variables).filter_map(declare).collect();
        fill(self.program, &[&variables, routines, &body.collect::<Vec<_>>().join(self.separator)])
    }

    /// A loop of ten lines.
    fn a_loop(&self, number: usize, variables: usize) -> String {
        let [a, b, c, d, e] =
            [0, 1, 2, 3, 4].map(|offset| name((number * 5 + offset) * 7919 % variables));
        let then = fill(self.assign, &[&e, &format!("({e} + {a} * {c}) / 5")]);
        let round = [
            fill(self.assign, &[&b, &format!("{a} * 3 + {c} / 7 + i")]),
            fill(self.conditional, &[&format!("{b} < {d}"), &then, &fill(self.write, &[&d])]),
            fill(self.assign, &["i", "i + 1"]),
        ];
        let start = [fill(self.read, &[&a]), fill(self.assign, &["i", "0"])];
        [start.join(self.separator), fill(self.repetition, &[&round.join(self.separator)])]
            .join(self.separator)
    }
}

const TINY: Language = Language {
    extension: "tny",
    home: "tm",
    program: "$$$",
    variable: None,
    separator: ";\n",
    assign: "$ := $",
    read: "read $",
    write: "write $",
    conditional: "if $ then\n  $\nelse $\nend",
    repetition: "repeat\n$\nuntil 3 < i",
    routine: None,
    comment: Some("{ This line says what the next one does, at some length. }\n"),
};

const LANGUAGES: [Language; 6] = [
    TINY,
    Language {
        extension: "imp",
        home: "acc",
        conditional: "if $ then (\n  $\n) else\n  $",
        repetition: "while i < 4 do (\n$\n)",
        comment: None,
        ..TINY
    },
    Language {
        extension: "epl",
        home: "am",
        program: "in/out io;\nvar i$;\n$$.",
        variable: Some(", $"),
        read: "$ := io",
        write: "i := i + 0 * ($)",
        conditional: "if $ then [\n$\n] else [$\n]",
        repetition: "while i < 4 do [\n$\n]",
        routine: Some(("proc $; [\n$];\n", "$()")),
        comment: Some("(* This line says what the next one does, at some length. *)\n"),
        ..TINY
    },
    Language {
        extension: "pl0",
        home: "am",
        program: "var i$;\n$begin\n$\nend.",
        variable: Some(", $"),
        conditional: "if $ then begin\n  $\nend else\n  $",
        repetition: "while i < 4 do begin\n$\nend",
        routine: Some(("procedure $; begin\n$ end;\n", "call $")),
        ..TINY
    },
    Language {
        extension: "sum",
        home: "um",
        program: "let i$;\n$$",
        variable: Some("; let $"),
        assign: "let $ = $",
        read: "scan $",
        write: "print $",
        conditional: "if $ then {\n  $\n} else { $\n}",
        // It has no loop.
        repetition: "if i < 4 then {\n$\n}",
        routine: Some(("procedure $ {\n$ }\n", "$()")),
        comment: Some("// This line says what the next one does, at some length.\n"),
        ..TINY
    },
    Language {
        extension: "488",
        home: "pm",
        program: "{ var i$ : integer\n$$\n}",
        variable: Some(", $"),
        separator: "\n",
        read: "get $",
        write: "put $, newline",
        conditional: "if $ then\n  $\nelse $\nfi",
        routine: Some(("proc $() {\n$ }\n", "$()")),
        comment: Some("% This line says what the next one does, at some length.\n"),
        ..TINY
    },
];
