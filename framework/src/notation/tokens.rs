//! Splits a dump into the tokens of one language.

use std::collections::HashSet;
use std::ops::Range;

use pest::Parser;

use self::grammar::{Rule, Tokens};
use crate::{Diagnostic, Int, Source, Text, Token, ensure_room};

/// About the most memory that it takes to read a token, and to run or translate its node.
const TOKEN_BYTES: usize = 600;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "notation/tokens.pest"]
    pub struct Tokens;
}

/// Each token with its bytes. `words` are the language's keywords and symbols.
pub fn tokens(
    source: &Source,
    words: &HashSet<&'static str>,
) -> Result<Vec<(Token, Range<usize>)>, Diagnostic> {
    ensure_room(source.tokens(), TOKEN_BYTES)?;
    let text = source.text();
    let pairs = Tokens::parse(Rule::tokens, text)
        .map_err(|error| Diagnostic::error("limit", error.to_string()))?;
    let mut tokens: Vec<(Token, Range<usize>)> = Vec::new();
    for pair in pairs {
        let (spelling, start) = (pair.as_str(), pair.as_span().start());
        if tokens.last().is_some_and(|(_, before)| start < before.end) {
            continue;
        }
        let rest = &text[start..];
        let error = |message: String| {
            Diagnostic::error("syntax", message).at(source.span(start..pair.as_span().end()))
        };
        let number =
            |length: usize| match Int::parse(&rest[..length]) {
                Some(number) => Ok((Token::Number(number), length)),
                None => Err(error(format!("this number has more than {} bits", Int::MAX_BITS))
                    .of_kind("limit")),
            };
        let (token, length) = match pair.as_rule() {
            Rule::word => match words.get(spelling) {
                Some(keyword) => (Token::Word(keyword), spelling.len()),
                None => (Token::Name(spelling.into()), spelling.len()),
            },
            Rule::quoted => (Token::Name(spelling.trim_matches('`').into()), spelling.len()),
            Rule::digits => number(spelling.len())?,
            Rule::text => match Text::unquote(spelling) {
                Some((text, _)) => (Token::Text(text), spelling.len()),
                None => return Err(error("this text has an unknown escape".to_owned())),
            },
            Rule::other if let Some(length) = negative_number(&text[..start], rest) => {
                number(length)?
            }
            Rule::other => match words
                .iter()
                .filter(|word| rest.starts_with(**word))
                .max_by_key(|word| word.len())
            {
                Some(symbol) => (Token::Word(symbol), symbol.len()),
                None => {
                    return Err(error(format!(
                        "`{}` has no meaning here",
                        spelling.escape_debug()
                    )));
                }
            },
            _ => continue,
        };
        tokens.push((token, start..start + length));
    }
    Ok(tokens)
}

/// The length of the negative number that `rest` starts with. In `x-1` there is none.
fn negative_number(before: &str, rest: &str) -> Option<usize> {
    let digits = rest.strip_prefix('-')?.bytes().take_while(u8::is_ascii_digit).count();
    let subtracts = before.ends_with(|c: char| c.is_alphanumeric() || "_)]`".contains(c));
    (digits > 0 && !subtracts).then_some(digits + 1)
}
