//! Splits S-expressions into tokens.
//!
//! A name runs to the next blank or bracket. Square brackets are handed on as round ones, once it
//! is known that each closes its own kind.

use std::collections::HashSet;
use std::ops::Range;

use pest::Parser;

use self::grammar::{Rule, Tokens};
use super::tokens::{self, Spelt};
use crate::{Diagnostic, Source, Token};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "notation/s_expressions.pest"]
    pub struct Tokens;
}

pub fn tokens(source: &Source, words: &HashSet<&'static str>) -> Result<Vec<Spelt>, Diagnostic> {
    let pairs = Tokens::parse(Rule::tokens, source.text()).map_err(tokens::too_deep)?;
    let mut forms = Forms { source, tokens: Vec::new(), open: Vec::new(), dropping: Vec::new() };
    for pair in pairs {
        let (spelling, bytes) = (pair.as_str(), pair.as_span().start()..pair.as_span().end());
        let token = match pair.as_rule() {
            Rule::block if pair.into_inner().flatten().any(|it| it.as_rule() == Rule::unclosed) => {
                let error =
                    forms.error("this comment is never closed", bytes.start..bytes.start + 2);
                return Err(error.help("end it with `|#`"));
            }
            Rule::dropped => {
                forms.drop_next(bytes);
                continue;
            }
            Rule::quoted => Ok(tokens::quoted(spelling)),
            Rule::text => tokens::text(spelling),
            Rule::other if matches!(spelling, "(" | "[") => Ok(Token::Word("(")),
            Rule::other if matches!(spelling, ")" | "]") => Ok(Token::Word(")")),
            Rule::atom | Rule::other => match words.get(spelling) {
                Some(word) => Ok(Token::Word(word)),
                None if is_number(spelling) => tokens::number(spelling),
                None if is_name(spelling) => Ok(Token::Name(spelling.into())),
                None => Err(tokens::meaningless(spelling)),
            },
            _ => continue,
        };
        forms.add(token.map_err(|error| error.at(source.span(bytes.clone())))?, bytes)?;
    }
    forms.finish()
}

/// Whether this reads as one name, unless it is a keyword.
pub fn is_name(spelling: &str) -> bool {
    let is_foreign = |c: char| c.is_whitespace() || c.is_control() || "()[]{}\"`',;".contains(c);
    !(spelling.starts_with('#') || spelling.contains(is_foreign) || is_number(spelling))
}

fn is_number(spelling: &str) -> bool {
    let digits = spelling.strip_prefix(['-', '+']).unwrap_or(spelling);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Pairs the brackets, and leaves out the forms that `#;` drops.
struct Forms<'a> {
    source: &'a Source,
    tokens: Vec<Spelt>,
    /// Where each open bracket stands.
    open: Vec<Range<usize>>,
    dropping: Vec<Dropping>,
}

/// A `#;` whose form has not ended yet.
struct Dropping {
    bytes: Range<usize>,
    depth: usize,
    tokens_before: usize,
}

impl Forms<'_> {
    fn drop_next(&mut self, bytes: Range<usize>) {
        let (depth, tokens_before) = (self.open.len(), self.tokens.len());
        self.dropping.push(Dropping { bytes, depth, tokens_before });
    }

    fn add(&mut self, token: Token, bytes: Range<usize>) -> Result<(), Diagnostic> {
        match token {
            Token::Word("(") => self.open.push(bytes.clone()),
            Token::Word(")") => self.close(bytes.clone())?,
            _ => {}
        }
        self.tokens.push((token, bytes));
        if let Some(dropped) = self.dropping.pop_if(|it| it.depth == self.open.len()) {
            self.tokens.truncate(dropped.tokens_before);
        }
        Ok(())
    }

    fn close(&mut self, bytes: Range<usize>) -> Result<(), Diagnostic> {
        self.check_nothing_waits()?;
        let found = &self.source.text()[bytes.clone()];
        match self.open.pop() {
            None => Err(self.error(format!("this `{found}` closes nothing"), bytes)),
            Some(opener) if self.closer_of(&opener) == found => Ok(()),
            Some(opener) => {
                let message = format!("expected `{}`, found `{found}`", self.closer_of(&opener));
                Err(self.error(message, bytes).and(self.source.span(opener), "to close this"))
            }
        }
    }

    fn finish(self) -> Result<Vec<Spelt>, Diagnostic> {
        if let Some(opener) = self.open.last() {
            let error = self.error("this bracket is never closed", opener.clone());
            return Err(error.help(format!("add `{}` where it should end", self.closer_of(opener))));
        }
        self.check_nothing_waits().map(|()| self.tokens)
    }

    fn check_nothing_waits(&self) -> Result<(), Diagnostic> {
        match self.dropping.last().filter(|it| it.depth == self.open.len()) {
            Some(it) => Err(self.error("no form follows this `#;`", it.bytes.clone())),
            None => Ok(()),
        }
    }

    fn closer_of(&self, opener: &Range<usize>) -> &'static str {
        if &self.source.text()[opener.clone()] == "(" { ")" } else { "]" }
    }

    fn error(&self, message: impl Into<String>, bytes: Range<usize>) -> Diagnostic {
        Diagnostic::error("syntax", message).at(self.source.span(bytes))
    }
}
