//! S-UM: unsigned variables without declarations, `if`, `print`, `scan`, and procedures.

mod dialect;
mod expressions;
mod hints;
mod scopes;

use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Reading, Source, Text, Writing, pass};

pub use self::dialect::DIALECT;
use self::expressions::{integer, truth};
use self::grammar::{Grammar, Rule};
use self::scopes::Scopes;
use super::{Front, parse_with, warn_if_empty};
use crate::ir::source::{self, PlaceId, StmtId};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "front/tokens.pest"]
    #[grammar = "front/sum/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The pass `parse` for S-UM, in its two readings of `print` and `scan`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parse {
    /// Numbers are printed and scanned in decimal.
    Decimal,
    /// `scan` reads one byte, and `print` writes one, except that a bare literal is decimal.
    /// This needs a word of 32 bits.
    Textbook,
}

/// Parses S-UM, and spells out its declarations and its conversions.
#[pass("parse")]
impl Parse {
    fn run(&mut self, source: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let program = parse_with::<Grammar, _>(Rule::program, source, &hints::ADVICE)?;
        warn_if_empty(source, context);
        let b = &Front::new(source, context);
        let mut scopes = Scopes::new(procedures(&program));
        let statements = program.into_inner().next().expect("a program is a sequence");
        Ok(b.finish(b.within(&statements, |_| {
            let body = |scopes: &mut Scopes| self.sequence(b, scopes, statements.clone());
            b.program([], scopes.block(b, body))
        })))
    }
}

impl Parse {
    fn sequence(self, b: &Front, scopes: &mut Scopes, pair: Pair) -> StmtId {
        b.within(&pair, |parts| {
            let statements = parts.every(Rule::statement).flat_map(Pair::into_inner);
            b.seq(statements.filter_map(|each| self.statement(b, scopes, each)))
        })
    }

    /// A procedure's declaration leaves no statement behind.
    fn statement(self, b: &Front, scopes: &mut Scopes, pair: Pair) -> Option<StmtId> {
        b.within(&pair, |mut parts| match pair.as_rule() {
            Rule::assignment => {
                let name = parts.one(Rule::name);
                // The value comes first, so a new name cannot stand in it.
                let value = parts.maybe(Rule::expression).map(|value| integer(b, scopes, value));
                Some(b.assign(assigned(b, scopes, name), value.unwrap_or_else(|| b.number(0))))
            }
            Rule::output => Some(match parts.maybe(Rule::text) {
                Some(quoted) => b.put_text(text(b, quoted)),
                None => self.print(b, scopes, parts.one(Rule::expression)),
            }),
            Rule::input => {
                let how = if self == Self::Textbook { Reading::Byte } else { Reading::Unsigned };
                Some(b.read(how, assigned(b, scopes, parts.one(Rule::name))))
            }
            Rule::conditional => {
                let test = truth(b, scopes, parts.one(Rule::expression));
                let then = self.sequence(b, scopes, parts.one(Rule::sequence));
                let otherwise = parts.maybe(Rule::sequence);
                Some(b.if_(test, then, otherwise.map(|arm| self.sequence(b, scopes, arm))))
            }
            Rule::procedure => {
                let (name, body) = (parts.one(Rule::name), parts.one(Rule::sequence));
                let body = |scopes: &mut Scopes| self.sequence(b, scopes, body);
                b.within(&name, |_| scopes.procedure(b, name.as_str().into(), body));
                None
            }
            _ => Some(scopes.call(b, parts.one(Rule::name).as_str().into())),
        })
    }

    fn print(self, b: &Front, scopes: &Scopes, pair: Pair) -> StmtId {
        /// Multiplying by this leaves only the lowest byte of a word, at its top.
        const THREE_BYTES: i64 = 1 << 24;
        let mut tokens = pair.clone().into_inner().flatten().filter(is_token);
        let is_literal = tokens.all(|token| token.as_rule() == Rule::number);
        let value = integer(b, scopes, pair);
        if self == Self::Decimal || is_literal {
            return b.write(Writing::Unsigned, value);
        }
        let raised = b.binary(value, Op::Mul, b.number(THREE_BYTES));
        b.write(Writing::Byte, b.binary(raised, Op::UnsignedDiv, b.number(THREE_BYTES)))
    }
}

fn procedures(program: &Pair) -> impl Iterator<Item = Name> {
    let all = program.clone().into_inner().flatten();
    let parts = all.filter(|pair| pair.as_rule() == Rule::procedure).flat_map(Pair::into_inner);
    parts.filter(|part| part.as_rule() == Rule::name).map(|name| name.as_str().into())
}

fn is_token(pair: &Pair) -> bool {
    pair.clone().into_inner().peek().is_none()
}

fn assigned(b: &Front, scopes: &mut Scopes, name: Pair) -> PlaceId {
    b.within(&name, |_| scopes.assigned(b, name.as_str().into()))
}

/// What stands between the quotes, with its escapes translated.
fn text(b: &Front, quoted: Pair) -> Text {
    let (start, end) = (quoted.as_span().start() + 1, quoted.as_span().end() - 1);
    let mut characters = b.source().text()[start..end].char_indices();
    let mut text = String::new();
    while let Some((offset, character)) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        text.push(match escaped.map(|(_, escaped)| escaped) {
            None => character,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some(itself @ ('"' | '\\')) => itself,
            Some(other) => {
                let span = b.source().span(start + offset..start + characters.offset());
                let error = Diagnostic::error("syntax", format!("`\\{other}` is not an escape"));
                b.report(error.at(span).help(r#"the escapes are `\n`, `\r`, `\t`, `\"` and `\\`"#));
                other
            }
        });
    }
    text.as_str().into()
}
