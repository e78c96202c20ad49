//! Takes the Rust tokens of a template for the words of a notation, and for holes.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Error, Ident, Lit, LitInt, LitStr, Result};

use crate::grammar::{Grammar, Item, is_near};

#[derive(Clone)]
pub struct Word {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone)]
pub enum Kind {
    /// A keyword or a symbol.
    Spelt(String),
    Number(i64),
    Text(LitStr),
    Hole(Hole),
}

/// `#name` or `#(rust)`, perhaps with `:Type`, and with `...` if it stands for a whole list.
#[derive(Clone)]
pub struct Hole {
    pub rust: TokenStream,
    pub span: Span,
    pub name: Option<Ident>,
    pub symbol: Option<Ident>,
    pub is_splice: bool,
}

/// The words of the library's own terminals, which are closed. Any other's are unknown to a macro.
/// These only choose among productions: rustc still checks each word against the terminal itself.
const LIBRARY: [(&str, &str); 3] = [
    ("Op", "| & = <> < <= > >= below above + - * / udiv"),
    ("Reading", "read read_unsigned read_byte"),
    ("Writing", "write put put_unsigned put_byte"),
];

/// The words that a language is known to have.
pub struct Vocabulary<'a> {
    grammar: &'a Grammar,
    own: BTreeSet<String>,
}

impl<'a> Vocabulary<'a> {
    pub fn of(grammar: &'a Grammar) -> Self {
        let items = grammar.productions().flat_map(|(_, production)| production.items());
        let words = items.filter_map(|item| match item {
            Item::Word(word) => Some(word),
            Item::Field(shown) => shown.separating_word(),
            _ => None,
        });
        Self {
            grammar,
            own: words.map(|word| word.value()).chain(["(".into(), ")".into()]).collect(),
        }
    }

    /// Whether a notation spells it out.
    pub fn is_own(&self, word: &str) -> bool {
        self.own.contains(word)
    }

    /// Whether a terminal has the word, if that is known.
    pub fn terminal_has(terminal: &Ident, word: &str) -> Option<bool> {
        let (_, words) = LIBRARY.iter().find(|(name, _)| terminal == name)?;
        Some(words.split(' ').any(|known| known == word))
    }

    pub fn has(&self, word: &str) -> bool {
        let in_terminal = |terminal: &Ident| Self::terminal_has(terminal, word) == Some(true);
        self.is_own(word) || self.grammar.terminals().into_iter().any(in_terminal)
    }

    /// The keyword that an unknown one may be a slip for.
    pub fn meant_by(&self, word: &str) -> Option<&String> {
        self.own
            .iter()
            .find(|own| own.len() > 1 && word.len() > 1 && is_near(word, own))
            .filter(|_| !self.has(word))
    }

    pub fn split(&self, tokens: TokenStream) -> Result<Vec<Word>> {
        let (mut words, tokens) = (Vec::new(), Vec::from_iter(tokens));
        let mut rest = &tokens[..];
        while let [first, ..] = rest {
            let word = |kind| Word { kind, span: first.span() };
            let (run, length) = self.run(rest);
            let taken = match (first, rest.get(1)) {
                (TokenTree::Group(group), _) => {
                    let (open, close) = brackets(group.delimiter());
                    let bracket = |text: &str, span| Word {
                        kind: Kind::Spelt(self.grammar.token(text)),
                        span,
                    };
                    words.extend(open.map(|open| bracket(open, group.span_open())));
                    words.extend(self.split(group.stream())?);
                    words.extend(close.map(|close| bracket(close, group.span_close())));
                    1
                }
                (_, Some(_)) if is_punct(first, '#') && !self.is_own(&run) => {
                    let (hole, length) = self.hole(rest)?;
                    words.push(Word { span: hole.span, kind: Kind::Hole(hole) });
                    length
                }
                (_, Some(digits @ TokenTree::Literal(_)))
                    if is_punct(first, '-') && touch(first, digits) =>
                {
                    let number: LitInt = syn::parse2(rest[..2].iter().cloned().collect())?;
                    words.push(word(Kind::Number(number.base10_parse()?)));
                    2
                }
                (TokenTree::Literal(literal), _) => {
                    words.push(word(match Lit::new(literal.clone()) {
                        Lit::Int(number) => Kind::Number(number.base10_parse()?),
                        Lit::Str(text) => Kind::Text(text),
                        _ => {
                            return Err(Error::new(
                                first.span(),
                                "expected a whole number or a text",
                            ));
                        }
                    }));
                    1
                }
                _ => {
                    words.push(word(Kind::Spelt(run)));
                    length
                }
            };
            rest = &rest[taken..];
        }
        Ok(words)
    }

    /// The word that `tokens` start with, and how many of them it takes. Rust splits `set!` in two.
    fn run(&self, tokens: &[TokenTree]) -> (String, usize) {
        let joins = |pair: &[TokenTree]| {
            let is_punct_run = pair.iter().all(|it| matches!(it, TokenTree::Punct(_)));
            let is_atom =
                !pair.iter().any(|it| matches!(it, TokenTree::Group(_)) || is_punct(it, ','));
            let may_join = if self.grammar.s_expressions { is_atom } else { is_punct_run };
            may_join && !is_punct(&pair[1], '#') && touch(&pair[0], &pair[1])
        };
        let longest = 1 + tokens.windows(2).take_while(|pair| joins(pair)).count();
        let spelt = |length: usize| {
            (tokens[..length].iter().map(ToString::to_string).collect::<String>(), length)
        };
        let mut symbols = (1..=longest).rev().map(spelt).filter(|_| !self.grammar.s_expressions);
        symbols.find(|(symbol, _)| self.has(symbol)).unwrap_or(spelt(longest))
    }

    /// The hole that `tokens` start with, and how many of them it takes.
    fn hole(&self, tokens: &[TokenTree]) -> Result<(Hole, usize)> {
        let (rust, name) = match &tokens[1] {
            TokenTree::Ident(name) => (name.to_token_stream(), Some(name.clone())),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                (group.stream(), None)
            }
            other => return Err(Error::new(other.span(), "a hole is `#name` or `#(expression)`")),
        };
        let is_symbol =
            |name: &Ident| self.grammar.is_child(name) || self.grammar.terminals().contains(&name);
        let symbol = match &tokens[2..] {
            [colon, TokenTree::Ident(name), ..] if is_punct(colon, ':') && is_symbol(name) => {
                Some(name.clone())
            }
            _ => None,
        };
        let length = if symbol.is_some() { 4 } else { 2 };
        let is_splice = tokens[length..].iter().take(3).filter(|it| is_punct(it, '.')).count() == 3;
        let hole = Hole { rust, span: tokens[1].span(), name, symbol, is_splice };
        Ok((hole, if is_splice { length + 3 } else { length }))
    }
}

fn brackets(delimiter: Delimiter) -> (Option<&'static str>, Option<&'static str>) {
    match delimiter {
        Delimiter::Parenthesis => (Some("("), Some(")")),
        Delimiter::Bracket => (Some("["), Some("]")),
        Delimiter::Brace => (Some("{"), Some("}")),
        Delimiter::None => (None, None),
    }
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// Whether nothing stands between two tokens.
fn touch(one: &TokenTree, next: &TokenTree) -> bool {
    let (end, start) = (one.span().unwrap().end(), next.span().unwrap().start());
    let is_joint =
        matches!(one, TokenTree::Punct(it) if it.spacing() == proc_macro2::Spacing::Joint);
    is_joint || (end.line(), end.column()) == (start.line(), start.column())
}
