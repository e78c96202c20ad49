//! Splits a dump into the tokens of one language.

use std::collections::HashSet;
use std::ops::Range;

use pest::Parser;

use self::grammar::{Rule, Tokens};
use crate::{Diagnostic, Int, Source, Text, Token};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "notation/tokens.pest"]
    pub struct Tokens;
}

/// A token, and its bytes.
pub type Spelt = (Token, Range<usize>);

/// `words` are the language's keywords and symbols.
pub fn tokens(source: &Source, words: &HashSet<&'static str>) -> Result<Vec<Spelt>, Diagnostic> {
    let mut tokens: Vec<Spelt> = Vec::new();
    for pair in Tokens::parse(Rule::tokens, source.text()).map_err(too_deep)? {
        let (mut spelling, start) = (pair.as_str(), pair.as_span().start());
        if tokens.last().is_some_and(|(_, before)| start < before.end) {
            continue;
        }
        let (before, rest) = source.text().split_at(start);
        let token = match pair.as_rule() {
            Rule::word if let Some(keyword) = words.get(spelling) => Ok(Token::Word(keyword)),
            Rule::word => Ok(Token::Name(spelling.into())),
            Rule::quoted => Ok(quoted(spelling)),
            Rule::digits => number(spelling),
            Rule::text => text(spelling),
            Rule::other if let Some(length) = negative_number(before, rest) => {
                spelling = &rest[..length];
                number(spelling)
            }
            Rule::other if let Some(symbol) = longest_symbol(rest, words) => {
                spelling = symbol;
                Ok(Token::Word(symbol))
            }
            Rule::other => Err(meaningless(spelling)),
            _ => continue,
        };
        let bytes = start..start + spelling.len();
        tokens.push((token.map_err(|error| error.at(source.span(bytes.clone())))?, bytes));
    }
    Ok(tokens)
}

/// Whether this reads as one name, unless it is a keyword.
pub fn is_name(spelling: &str) -> bool {
    spelling.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && spelling.split('.').all(|part| !part.is_empty())
        && spelling.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.')
}

/// The length of the negative number that `rest` starts with. In `x-1` there is none.
fn negative_number(before: &str, rest: &str) -> Option<usize> {
    let digits = rest.strip_prefix('-')?.bytes().take_while(u8::is_ascii_digit).count();
    let subtracts = before.ends_with(|c: char| c.is_alphanumeric() || "_)]`".contains(c));
    (digits > 0 && !subtracts).then_some(digits + 1)
}

fn longest_symbol(rest: &str, words: &HashSet<&'static str>) -> Option<&'static str> {
    words.iter().copied().filter(|word| rest.starts_with(word)).max_by_key(|word| word.len())
}

pub fn quoted(spelling: &str) -> Token {
    Token::Name(spelling.trim_matches('`').into())
}

pub fn number(spelling: &str) -> Result<Token, Diagnostic> {
    Int::parse(spelling).map(Token::Number).ok_or_else(|| {
        Diagnostic::error("limit", format!("this number has more than {} bits", Int::MAX_BITS))
    })
}

pub fn text(spelling: &str) -> Result<Token, Diagnostic> {
    let unknown = || Diagnostic::error("syntax", "this text has an unknown escape");
    Text::unquote(spelling).map(|(text, _)| Token::Text(text)).ok_or_else(unknown)
}

pub fn meaningless(spelling: &str) -> Diagnostic {
    Diagnostic::error("syntax", format!("`{}` has no meaning here", spelling.escape_debug()))
}

/// Every text splits into tokens, so pest can fail only for want of stack.
pub fn too_deep(error: impl ToString) -> Diagnostic {
    Diagnostic::error("limit", error.to_string())
}
