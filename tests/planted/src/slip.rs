//! One random slip in the text of a rung.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;

const OPERATORS: [&str; 12] = ["+", "-", "*", "/", "&", "|", "=", "<>", "<", "<=", ">", ">="];
const EXTREMES: [i64; 6] = [255, 1000, 32767, -32767, 2147483647, -2147483648];

/// Some lines, and what stands in their place.
#[derive(Clone)]
pub struct Slip {
    lines: Range<usize>,
    old: Vec<String>,
    new: Vec<String>,
}

impl Slip {
    /// A line dropped, doubled or swapped with the next, or a number, name or operator changed.
    pub fn in_text(text: &[String], rng: &mut Rng) -> Self {
        loop {
            let at = rng.usize(..text.len());
            let line = || text[at].clone();
            let (count, new) = match rng.u8(..6) {
                0 => (1, Vec::new()),
                1 => (1, vec![line(), line()]),
                2 if let Some(next) = text.get(at + 1) => (2, vec![next.clone(), line()]),
                3 if let Some(new) = change(&text[at], is_number, other_number, text, rng) => {
                    (1, vec![new])
                }
                4 if let Some(new) = change(&text[at], is_name, other_name, text, rng) => {
                    (1, vec![new])
                }
                5 if let Some(new) = change(&text[at], is_operator, other_operator, text, rng) => {
                    (1, vec![new])
                }
                _ => continue,
            };
            let old = text[at..at + count].to_vec();
            if old != new {
                return Self { lines: at..at + count, old, new };
            }
        }
    }

    pub fn apply(&self, text: &[String]) -> String {
        [&text[..self.lines.start], &self.new, &text[self.lines.end..]].concat().join("\n")
    }
}

impl fmt::Display for Slip {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let show = |lines: &[String]| Vec::from_iter(lines.iter().map(|it| it.trim().to_owned()));
        write!(f, "line {}, {:?} => {:?}", self.lines.start + 1, show(&self.old), show(&self.new))
    }
}

type Other = fn(&str, &[String], &mut Rng) -> Option<String>;

/// The line with another token in place of a random one of a kind.
fn change(
    line: &str,
    is_kind: fn(&str) -> bool,
    other: Other,
    text: &[String],
    rng: &mut Rng,
) -> Option<String> {
    let mut tokens = tokens(line);
    let at = rng.choice(Vec::from_iter((0..tokens.len()).filter(|&at| is_kind(tokens[at]))))?;
    let new = other(tokens[at], text, rng)?;
    tokens[at] = &new;
    Some(tokens.concat())
}

fn other_number(old: &str, _: &[String], rng: &mut Rng) -> Option<String> {
    let old: i64 = old.parse().ok()?;
    let new = match rng.u8(..10) {
        0..3 => old.checked_add(1)?,
        3..6 => old - 1,
        6..9 => rng.i64(0..8),
        _ => rng.choice(EXTREMES)?,
    };
    Some(new.to_string())
}

/// A name from the same text. One of about the same length is likely to be of the same sort.
fn other_name(old: &str, text: &[String], rng: &mut Rng) -> Option<String> {
    let names = rng.choice(text).map(|line| tokens(line))?.into_iter().filter(|it| is_name(it));
    let is_alike = |name: &&str| (name.len() > 3) == (old.len() > 3);
    rng.choice(Vec::from_iter(names.filter(is_alike))).map(str::to_owned)
}

fn other_operator(_: &str, _: &[String], rng: &mut Rng) -> Option<String> {
    rng.choice(OPERATORS).map(str::to_owned)
}

fn is_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit())
}

fn is_name(token: &str) -> bool {
    token.starts_with(char::is_alphabetic)
}

fn is_operator(token: &str) -> bool {
    OPERATORS.contains(&token)
}

/// The whole line, cut into words, operators and single characters.
fn tokens(mut line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = line.chars().next() {
        let goes_on = |c: char| match first {
            _ if first.is_alphabetic() => c.is_alphanumeric() || "._".contains(c),
            '0'..='9' => c.is_ascii_digit(),
            '<' | '>' | ':' => "<>:=".contains(c),
            _ => false,
        };
        let end = line.find(|c| !goes_on(c)).unwrap_or(line.len()).max(first.len_utf8());
        tokens.push(line.split_at(end).0);
        line = &line[end..];
    }
    tokens
}
