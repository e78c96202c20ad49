//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};

use clap::builder::styling::AnsiColor;

use super::stdout::Stdout;
use super::{Outcome, Status, platform};
use crate::{Diagnostic, Source};

/// Writes to standard output. If nobody reads it any more, the command ends quietly.
pub fn output(bytes: impl AsRef<[u8]>) -> Outcome {
    match Stdout.write_all(bytes.as_ref()).and_then(|()| Stdout.flush()) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Err(Status::Success),
        Err(error) => {
            Err(Diagnostic::error("io", format!("cannot write the output: {error}")).into())
        }
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn remark(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Writes one of a stream of lines that may never end. If nobody reads it, the command ends quietly.
pub fn trace(line: impl Display) {
    let written = io::stderr().write_all(format!("{line}\n").as_bytes());
    if written.is_err_and(|error| error.kind() == ErrorKind::BrokenPipe) {
        std::process::exit(Status::Success as i32);
    }
}

pub fn report(diagnostic: &Diagnostic, source: &Source) {
    remark(diagnostic.render(source, takes_colour(&io::stderr())));
}

/// A verdict for standard output, in the colour of the status that it leads to.
pub fn paint(verdict: &str, status: Status) -> String {
    if !takes_colour(&io::stdout()) {
        return verdict.to_owned();
    }
    let colour = match status {
        Status::Success => AnsiColor::Green,
        Status::Inconclusive => AnsiColor::Yellow,
        _ => AnsiColor::Red,
    };
    let style = colour.on_default().bold();
    format!("{style}{verdict}{style:#}")
}

fn takes_colour(stream: &impl IsTerminal) -> bool {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty());
    let is_able = stream.is_terminal() && variable("TERM").is_none_or(|kind| kind != "dumb");
    let is_forced = variable("CLICOLOR_FORCE").is_some_and(|value| value != "0");
    variable("NO_COLOR").is_none() && ((is_able && platform::obeys_escapes()) || is_forced)
}

/// Reports why a file is refused.
pub fn refuse(error: &Diagnostic, source: &Source) -> Status {
    report(error, source);
    Status::Refused
}

/// Lines up cells in columns. Those that `is_number` picks go to the right.
pub fn table(rows: &[Vec<String>], is_number: impl Fn(usize) -> bool) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| visible_width(cell)).max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let gap = " ".repeat(width - visible_width(cell));
            if is_number(column) { gap + cell } else { format!("{cell}{gap}") }
        });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

/// The codes of a colour run from an escape to an `m`, and take no room.
fn visible_width(cell: &str) -> usize {
    let mut parts = cell.split('\x1b');
    let first = parts.next().into_iter();
    first.chain(parts.filter_map(|part| Some(part.split_once('m')?.1))).flat_map(str::chars).count()
}
