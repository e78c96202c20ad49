//! The debugger's commands, and how they are written.

use std::str::FromStr;

use super::breakpoints::Place;
use super::{console, mistake};
use crate::Diagnostic;

/// How many frames are shown, unless a number is given.
const FRAMES: usize = 10;

#[derive(Clone)]
pub enum Command {
    Step(u64),
    Next(u64),
    Finish,
    Continue,
    Back(u64),
    Break(Option<Place>),
    BreakAtLabel(String),
    Delete(Option<usize>),
    Print(String),
    Frames(usize),
    State,
    List,
    Source(Option<u32>),
    Rung(Option<String>),
    Restart,
    Help,
    Quit,
}

/// Each command's name, its other spellings, what may follow it, and what it does.
const COMMANDS: [(&str, &[&str], &str, &str); 16] = [
    ("step", &["s"], "[N]", "run one instruction, or one line of an IR"),
    ("next", &["n"], "[N]", "run to the next line of source, over any calls"),
    ("finish", &[], "", "run until this routine has returned"),
    ("continue", &["c"], "", "run to a breakpoint, or to the end"),
    ("back", &[], "[N]", "undo a step"),
    ("break", &["b"], "[LINE | LABEL | *ADDRESS]", "set a breakpoint, or list them"),
    ("delete", &["d"], "[N]", "delete a breakpoint, or all"),
    ("print", &["p"], "NAME", "show a variable, an array, or an element such as a[2]"),
    ("frames", &["f", "bt"], "[N]", "show the newest frames, and their links"),
    ("state", &[], "", "show the registers and the stacks"),
    ("list", &["l"], "", "show this rung's code around the next step"),
    ("source", &[], "[LINE]", "show the source around a line"),
    ("rung", &[], "[PASS]", "start again on the output of a pass, or list them"),
    ("restart", &["r"], "", "start again"),
    ("help", &["h", "?"], "", "show this"),
    ("quit", &["q", "exit"], "", "leave"),
];

impl Command {
    pub fn parse(line: &str) -> Result<Self, Diagnostic> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (name, takes) = find(word)?;
        let rest = Some(rest.trim()).filter(|rest| !rest.is_empty());
        let misuse = |found: &str| {
            let error = mistake(format!("`{name}` cannot take `{}`", found.escape_debug()));
            error.help(format!("write `{}`", format!("{name} {takes}").trim_end()))
        };
        let count = || match number(rest, misuse)? {
            Some(0) => Err(misuse("0")),
            count => Ok(count.unwrap_or(1)),
        };
        Ok(match (name, rest) {
            ("step", _) => Self::Step(count()?),
            ("next", _) => Self::Next(count()?),
            ("back", _) => Self::Back(count()?),
            ("break", Some(label))
                if !label.starts_with(|c: char| c == '*' || c.is_ascii_digit()) =>
            {
                Self::BreakAtLabel(label.to_owned())
            }
            ("break", _) => Self::Break(number(rest, misuse)?),
            ("delete", _) => Self::Delete(number(rest, misuse)?),
            ("frames", _) => Self::Frames(number(rest, misuse)?.unwrap_or(FRAMES)),
            ("source", _) => Self::Source(number(rest, misuse)?),
            ("rung", _) => Self::Rung(rest.map(str::to_owned)),
            ("print", Some(wanted)) => Self::Print(wanted.to_owned()),
            ("print", None) => return Err(mistake("`print` needs the name of a variable")),
            ("help", _) => Self::Help,
            (_, Some(rest)) => return Err(misuse(rest)),
            ("finish", _) => Self::Finish,
            ("continue", _) => Self::Continue,
            ("state", _) => Self::State,
            ("list", _) => Self::List,
            ("restart", _) => Self::Restart,
            _ => Self::Quit,
        })
    }

    /// Whether an empty line does it again.
    pub fn repeats(&self) -> bool {
        matches!(
            self,
            Self::Step(_) | Self::Next(_) | Self::Finish | Self::Continue | Self::Back(_)
        )
    }
}

pub fn help() -> String {
    let rows = COMMANDS.map(|(name, others, takes, does)| {
        vec![format!("{name} {takes}"), others.join(" "), does.to_owned()]
    });
    let rules = "Any start of a name that is no other's will do. An empty line moves again.";
    format!("{}\n{rules}\n", console::table(&rows, |_| false))
}

/// The name of the command that a word stands for, and what may follow it.
fn find(word: &str) -> Result<(&'static str, &'static str), Diagnostic> {
    let word = word.to_lowercase();
    let exact = COMMANDS.iter().find(|(_, others, ..)| others.contains(&word.as_str()));
    let started: Vec<_> = COMMANDS.iter().filter(|(name, ..)| name.starts_with(&word)).collect();
    match (exact, &started[..]) {
        (Some(&(name, _, takes, _)), _) | (None, &[&(name, _, takes, _)]) => Ok((name, takes)),
        (None, []) => Err(mistake(format!("there is no command `{}`", word.escape_debug()))
            .help("`help` lists the commands")
            .suggest(&word, COMMANDS.map(|(name, ..)| name))),
        (None, several) => {
            let names: Vec<_> = several.iter().map(|(name, ..)| format!("`{name}`")).collect();
            Err(mistake(format!("`{word}` could be {}", names.join(" or "))))
        }
    }
}

fn number<T: FromStr>(
    text: Option<&str>,
    misuse: impl Fn(&str) -> Diagnostic,
) -> Result<Option<T>, Diagnostic> {
    text.map(|text| text.parse().map_err(|_| misuse(text))).transpose()
}
