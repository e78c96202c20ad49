//! Reads a text as *data*: words, and lists in brackets.

use pest::Parser;
use pest::iterators::Pair;
use rungs_framework::{Diagnostic, Source, Span, deep, ensure_room};

use self::grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "lambda/parse/grammar.pest"]
    pub struct Grammar;
}

/// The most brackets that may be open at once. A long program is a deep one, since each `let` holds
/// all that follows it.
const MAX_OPEN: usize = 20_000;
/// Enough stack for one of those, in a debug build.
const LEVEL_BYTES: usize = 8 << 10;

pub struct Datum<'a> {
    pub span: Span,
    pub shape: Shape<'a>,
}

pub enum Shape<'a> {
    Word(&'a str),
    List(Vec<Datum<'a>>),
}

/// Hands the data of a file to `work`.
pub fn read<T>(
    source: &Source,
    work: impl FnOnce(&[Datum]) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let levels = source.text().matches(['(', '[', '#']).take(MAX_OPEN).count();
    let stack = (1 << 20) + levels * LEVEL_BYTES;
    ensure_room(1, stack)?;
    let read = || {
        // Every text matches, so pest fails only if it runs out of stack.
        let mut pairs =
            Grammar::parse(Rule::file, source.text()).map_err(|_| too_deep(source.span(0..0)))?;
        work(&items(pairs.next().expect("there is a file"), source, 0)?)
    };
    // As in the other front ends, `deep` has stacker find the end of this thread's own stack first.
    deep(|| stacker::grow(stack, read))
}

impl<'a> Datum<'a> {
    pub fn word(&self) -> Option<&'a str> {
        if let Shape::Word(word) = self.shape { Some(word) } else { None }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Shape::List(items) = &self.shape { Some(items) } else { None }
    }

    pub fn is(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    /// The rest of a list that starts with this word.
    pub fn after(&self, head: &str) -> Option<&[Self]> {
        self.list()?.split_first().filter(|(first, _)| first.is(head)).map(|(_, rest)| rest)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("syntax", message).at(self.span)
    }
}

fn items<'a>(
    whole: Pair<'a, Rule>,
    source: &Source,
    open: usize,
) -> Result<Vec<Datum<'a>>, Diagnostic> {
    let start = whole.as_span().start();
    let opener = || (&source.text()[start..=start], source.span(start..start + 1));
    if open > MAX_OPEN {
        return Err(too_deep(opener().1));
    }
    let mut data = Vec::new();
    for pair in whole.into_inner() {
        let (text, bytes) = (pair.as_str(), pair.as_span().start()..pair.as_span().end());
        let span = source.span(bytes.clone());
        let error = |message: &str| Diagnostic::error("syntax", message).at(span);
        let inner = |pair| deep(|| items(pair, source, open + 1));
        match pair.as_rule() {
            Rule::word => data.push(Datum { span, shape: Shape::Word(text) }),
            Rule::list => data.push(Datum { span, shape: Shape::List(inner(pair)?) }),
            Rule::dropped if inner(pair.clone())?.is_empty() => {
                return Err(error("nothing follows this `#;`, which drops the next form"));
            }
            Rule::closer => check_closer(opener(), (text, span))?,
            Rule::stray => return Err(error(&format!("this `{text}` closes nothing"))),
            Rule::foreign => return Err(error(&format!("`{text}` has no meaning in L_lambda"))),
            Rule::unclosed_comment => {
                let span = source.span(bytes.start..bytes.start + 2);
                return Err(error("this comment is never closed")
                    .at(span)
                    .help("end it with `|#`"));
            }
            _ => {}
        }
    }
    Ok(data)
}

fn check_closer((opener, from): (&str, Span), (found, at): (&str, Span)) -> Result<(), Diagnostic> {
    let wanted = if opener == "(" { ")" } else { "]" };
    match found {
        _ if found == wanted => Ok(()),
        "" => Err(Diagnostic::error("syntax", format!("this `{opener}` is never closed"))
            .at(from)
            .help(format!("add `{wanted}` where it should end"))),
        _ => Err(Diagnostic::error("syntax", format!("expected `{wanted}`, found `{found}`"))
            .at(at)
            .and(from, "to close this")),
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("limit", format!("this is nested more than {MAX_OPEN} deep")).at(span)
}
