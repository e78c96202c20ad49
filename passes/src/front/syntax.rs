//! Runs a pest grammar, and words its failures for a person.
//!
//! A message names what was expected after the grammar's rules, so those are named for it:
//! `kw_then` is "`then`", `statement` is "a statement", and any `…_operator` is "an operator".
//! A rule that starts `stray_` is never asked for, and `split_becomes` is worded as `becomes` is.

use std::collections::HashMap;

use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType, Token};
use rungs_framework::{Diagnostic, Source, Span};

use super::Brackets;

/// How deeply any construct may be nested in itself.
pub const MAX_NESTING: usize = 1000;

/// Enough for [`MAX_NESTING`] in a debug build. Beyond it, pest stops of its own accord.
const STACK_BYTES: usize = 64 << 20;

/// What stands around a syntax error.
#[derive(Clone, Copy, Debug)]
pub struct Mistake<'a> {
    /// The word or the character before it.
    pub before: &'a str,
    /// The word or the character that does not fit. It is empty at the end of the file.
    pub found: &'a str,
    /// The text from there on.
    pub rest: &'a str,
    /// What would have fitted, as the message words it.
    pub expected: &'a [String],
}

impl Mistake<'_> {
    /// Whether this keyword or symbol would have fitted.
    pub fn wants(&self, token: &str) -> bool {
        self.expected.contains(&format!("`{token}`"))
    }
}

/// A language's advice on the mistakes that people often make in it.
pub type Hint = fn(Mistake) -> Option<&'static str>;

/// Parses the whole of `source` by the rule `top`.
pub fn parse<P: Parser<R>, R: RuleType>(
    top: R,
    source: &Source,
    hint: Hint,
) -> Result<Pair<'_, R>, Diagnostic> {
    parse_advising::<P, R>(top, source, |error, mistake| with_hint(error, hint(mistake)))
}

/// The same, but where a closing bracket or keyword is missing, the error points at its opener.
pub fn parse_bracketed<P: Parser<R>, R: RuleType>(
    top: R,
    source: &Source,
    hint: Hint,
    brackets: Brackets<R>,
) -> Result<Pair<'_, R>, Diagnostic> {
    parse_advising::<P, R>(top, source, |error, mistake| {
        brackets.point::<P>(with_hint(error, hint(mistake)), mistake, source)
    })
}

/// The refusal of a program that is nested deeper than [`MAX_NESTING`].
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("limit", format!("this is nested more than {MAX_NESTING} deep")).at(span)
}

fn parse_advising<P: Parser<R>, R: RuleType>(
    top: R,
    source: &Source,
    advise: impl FnOnce(Diagnostic, Mistake) -> Diagnostic,
) -> Result<Pair<'_, R>, Diagnostic> {
    let parsed = stacker::grow(STACK_BYTES, || P::parse(top, source.text()));
    let mut pairs = parsed.map_err(|error| explain(&error, source, advise))?;
    check_nesting(pairs.clone(), source)?;
    pairs.next().ok_or_else(|| Diagnostic::error("syntax", "the grammar's top rule is silent"))
}

fn check_nesting<R: RuleType>(pairs: Pairs<R>, source: &Source) -> Result<(), Diagnostic> {
    // Most programs are far too shallow for any one rule to come near the limit.
    let mut depth = 0;
    let is_deep = pairs.clone().tokens().any(|token| {
        depth = if matches!(token, Token::Start { .. }) { depth + 1 } else { depth - 1 };
        depth > MAX_NESTING
    });
    let mut open: HashMap<R, usize> = HashMap::new();
    for token in pairs.tokens().take_while(|_| is_deep) {
        match token {
            Token::Start { rule, pos } if open.get(&rule) > Some(&MAX_NESTING) => {
                return Err(too_deep(source.span(pos.pos()..pos.pos())));
            }
            Token::Start { rule, .. } => *open.entry(rule).or_default() += 1,
            Token::End { rule, .. } => *open.entry(rule).or_default() -= 1,
        }
    }
    Ok(())
}

fn explain<R: RuleType>(
    error: &Error<R>,
    source: &Source,
    advise: impl FnOnce(Diagnostic, Mistake) -> Diagnostic,
) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return too_deep(source.span(at..at));
    };
    let mut expected: Vec<String> =
        positives.iter().filter_map(|rule| describe(&format!("{rule:?}"))).collect();
    expected.sort();
    expected.dedup();

    let (read, rest) = source.text().split_at(at);
    let (before, found) = (last_token(read.trim_end()), first_token(rest));
    let (shown, at) = match found {
        "" => (END.to_owned(), read.trim_end().len()),
        _ if found.is_ascii() && !found.starts_with(char::is_control) => (format!("`{found}`"), at),
        _ => (format!("the character {}", name_character(found)), at),
    };
    let message = match expected.split_last() {
        None => format!("{shown} cannot stand here"),
        Some((only, [])) => format!("expected {only}, found {shown}"),
        Some((last, others)) => format!("expected {} or {last}, found {shown}", others.join(", ")),
    };
    let error = Diagnostic::error("syntax", message).at(source.span(at..at + found.len()));
    advise(error, Mistake { before, found, rest, expected: &expected })
}

fn with_hint(error: Diagnostic, hint: Option<&str>) -> Diagnostic {
    Diagnostic { help: hint.map(str::to_owned), ..error }
}

const END: &str = "the end of the file";

fn describe(rule: &str) -> Option<String> {
    let token = match rule.strip_prefix("split_").unwrap_or(rule) {
        "becomes" => ":=",
        "colon" => ":",
        "comma" => ",",
        "dot" => ".",
        "dots" => "..",
        "equals" => "=",
        "minus" => "-",
        "question" => "?",
        "semicolon" => ";",
        "open_round" => "(",
        "close_round" => ")",
        "open_square" => "[",
        "close_square" => "]",
        "open_curly" => "{",
        "close_curly" => "}",
        _ if let Some(keyword) = rule.strip_prefix("kw_") => keyword,
        "EOI" => return Some(END.to_owned()),
        _ if rule.starts_with("stray_") => return None,
        _ if rule.ends_with("_operator") => return Some("an operator".to_owned()),
        _ if rule.starts_with(['a', 'e', 'i', 'o', 'u']) => {
            return Some(format!("an {}", rule.replace('_', " ")));
        }
        _ => return Some(format!("a {}", rule.replace('_', " "))),
    };
    Some(format!("`{token}`"))
}

fn first_token(text: &str) -> &str {
    let word = text.len() - text.trim_start_matches(|c: char| c.is_ascii_alphanumeric()).len();
    &text[..word.max(text.chars().next().map_or(0, char::len_utf8))]
}

fn last_token(text: &str) -> &str {
    let word = text.len() - text.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).len();
    &text[text.len() - word.max(text.chars().next_back().map_or(0, char::len_utf8))..]
}

fn name_character(found: &str) -> String {
    let character = found.chars().next().unwrap_or_default();
    format!("`{}` (U+{:04X})", character.escape_debug(), u32::from(character))
}
