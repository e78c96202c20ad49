//! Knows a program of another year when it sees one. The course changes its language every year.

use rungs_framework::{Diagnostic, Source};

use super::hints::ADVICE;
use crate::front::tokens::Tokens;

/// Words that start a statement or a declaration in 2017 and 2019, and are mere names in 2014.
const LATER_KEYWORDS: [&str; 4] = ["read", "write", "function", "procedure"];

/// Adds the likely cause to a syntax error, if the file bears the marks of another year.
pub fn explain(error: Diagnostic, source: &Source) -> Diagnostic {
    let Some(year) = other_year(source).filter(|_| error.kind == "syntax") else { return error };
    let cause = format!("this looks like CSC488 of {year}, which is another language");
    let mend = error.help.iter().map(|help| format!("\nin 2014, {help}")).collect::<String>();
    error.help(format!("{cause}; rungs has that of 2014{mend}"))
}

fn other_year(source: &Source) -> Option<&'static str> {
    let tokens = Tokens::around(source.text(), 0, &ADVICE).after;
    let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    if words.first() == Some(&"begin") {
        return Some("2015");
    }
    // A program that has these is meant for 2014, and has merely slipped.
    if words.iter().any(|word| ["fi", "func", "get", "proc", "put"].contains(word)) {
        return None;
    }
    let starts_item =
        |word: &str| word.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '"');
    let is_later = |&[word, next]: &[&str; 2]| match (word, next) {
        (":", "Integer" | "Boolean") | ("return", "with") => true,
        _ => LATER_KEYWORDS.contains(&word) && starts_item(next),
    };
    words.array_windows().any(is_later).then_some("2017 or 2019")
}
