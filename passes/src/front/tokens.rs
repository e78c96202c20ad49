//! Splits a text that has failed to parse into words and marks, roughly, for the sake of advice.

use rungs_framework::{Source, Span};

use super::Advice;

/// A word, a quoted text, or one other character.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
}

/// The tokens on both sides of a syntax error.
pub struct Tokens<'a> {
    pub before: Vec<Token<'a>>,
    pub after: Vec<Token<'a>>,
    /// The start of a comment that the file ends in, and the mark that it lacks.
    pub unclosed: Option<(Token<'a>, &'static str)>,
}

impl Token<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(self, source: &Source) -> Span {
        source.span(self.start..self.end())
    }
}

impl<'a> Tokens<'a> {
    pub fn around(text: &'a str, error: usize, advice: &Advice) -> Self {
        let (mut all, mut unclosed, mut rest) = (Vec::<Token>::new(), None, text.trim_start());
        while !rest.is_empty() {
            let start = text.len() - rest.len();
            let follows_operand = || {
                all.last().is_some_and(|last| {
                    let is_operand = last.text.ends_with(|c: char| is_in_word(c) || c == ')');
                    is_operand
                        && !advice.is_keyword(last.text)
                        && !text[last.end()..start].contains('\n')
                })
            };
            let comment = advice.comments.iter().find(|(opener, _)| {
                rest.starts_with(opener)
                    && !(advice.operators.contains(opener) && follows_operand())
            });
            let length = match comment {
                Some(&(opener, closer)) => match rest[opener.len()..].find(closer) {
                    Some(inside) => opener.len() + inside + closer.len(),
                    None => {
                        let opener = Token { text: &rest[..opener.len()], start };
                        unclosed = (closer != "\n").then_some((opener, closer));
                        rest.len()
                    }
                },
                None => {
                    let mut length =
                        quoted(rest, advice).unwrap_or_else(|| word_or_mark(rest).len());
                    // The parser may have stopped inside a word, as at the digit of TINY's `x1`.
                    if start < error {
                        length = length.min(error - start);
                    }
                    all.push(Token { text: &rest[..length], start });
                    length
                }
            };
            rest = rest[length..].trim_start();
        }
        let after = all.split_off(all.partition_point(|token| token.start < error));
        Self { before: all, after, unclosed }
    }
}

/// The word that `text` starts with, or else its first character.
pub fn word_or_mark(text: &str) -> &str {
    match text.chars().next() {
        Some(first) if !first.is_ascii_alphanumeric() => &text[..first.len_utf8()],
        _ => &text[..text.find(|c| !is_in_word(c)).unwrap_or(text.len())],
    }
}

/// The length of the quoted text that `text` starts with. One that is not closed ends with its line.
fn quoted(text: &str, advice: &Advice) -> Option<usize> {
    let mut characters = text.strip_prefix('"')?.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '"' | '\n' => return Some(at + 2),
            '\\' if advice.has_escapes => _ = characters.next(),
            _ => {}
        }
    }
    Some(text.len())
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}
