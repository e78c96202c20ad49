//! Runs a pest grammar, within the limit on nesting.

use foldhash::HashMap;
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType, Token};
use rungs_framework::{Context, Diagnostic, Source, Span, deep, ensure_room};

use super::{Advice, Hint};

/// How deeply any construct may be nested in itself.
pub const MAX_NESTING: usize = 1000;

/// The most operators on any way down an expression. Each takes some stack in every pass.
const MAX_CHAIN: usize = 200_000;
const MAX_SOURCE_BYTES: usize = 32 << 20;
/// About the most memory that it takes to parse a token.
const TOKEN_BYTES: usize = 600;

/// Enough for [`MAX_NESTING`] in a debug build. Beyond it, pest stops of its own accord.
const STACK_BYTES: usize = 64 << 20;

/// Parses the whole of `source` by the rule `top`.
///
/// A message names what was expected after the grammar's rules, so those are named for it:
/// `kw_then` is "`then`", `statement` is "a statement", and any `…_operator` is "an operator".
/// A rule that starts `stray_` is never asked for, and `split_becomes` is worded as `becomes` is.
pub fn parse<P: Parser<R>, R: RuleType>(
    top: R,
    source: &Source,
    hint: Hint,
) -> Result<Pair<'_, R>, Diagnostic> {
    parse_with::<P, R>(top, source, &Advice { hint, ..Advice::PLAIN })
}

/// The same as [`parse`], with all that a language can say about its mistakes.
pub fn parse_with<'a, P: Parser<R>, R: RuleType>(
    top: R,
    source: &'a Source,
    advice: &Advice,
) -> Result<Pair<'a, R>, Diagnostic> {
    check_size(source)?;
    let mut pairs = run::<P, R>(top, source, advice).map_err(|error| {
        error.as_saved_for(source, |retyped| run::<P, R>(top, retyped, advice).err())
    })?;
    check_nesting(pairs.clone(), source)?;
    check_chains(pairs.clone(), source)?;
    pairs.next().ok_or_else(|| Diagnostic::error("syntax", "the grammar's top rule is silent"))
}

/// The refusal of a program that is nested deeper than [`MAX_NESTING`].
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("limit", format!("this is nested more than {MAX_NESTING} deep")).at(span)
}

/// For a language in which no text at all is a program, though seldom the one that was meant.
pub(super) fn warn_if_empty(source: &Source, context: &Context) {
    if source.text().trim().is_empty() {
        let warning = Diagnostic::warning("syntax", "this file is empty, so it does nothing");
        context.report(warning.at(source.span(0..0)).help("write a program in it, and save it"));
    }
}

fn run<'a, P: Parser<R>, R: RuleType>(
    top: R,
    source: &'a Source,
    advice: &Advice,
) -> Result<Pairs<'a, R>, Diagnostic> {
    // `deep` has stacker find the end of this thread's own stack first. On Windows it would
    // otherwise keep that of the new one for good.
    let parsed = deep(|| stacker::grow(STACK_BYTES, || P::parse(top, source.text())));
    parsed.map_err(|error| explain(&error, source, advice))
}

/// Refuses a source that is too large to be parsed. [`parse`] does so itself.
pub fn check_size(source: &Source) -> Result<(), Diagnostic> {
    let bytes = source.text().len();
    if bytes > MAX_SOURCE_BYTES {
        let (name, most) = (source.name(), MAX_SOURCE_BYTES >> 20);
        let message = format!("`{name}` has {bytes} bytes, but a source file may have {most} MiB");
        return Err(Diagnostic::error("limit", message));
    }
    ensure_room(1, STACK_BYTES + source.tokens().saturating_mul(TOKEN_BYTES))
}

/// `1 + 1 + …` is flat in the grammar, but its tree is as deep as it is long.
fn check_chains<R: RuleType>(pairs: Pairs<R>, source: &Source) -> Result<(), Diagnostic> {
    let mut is_operator: HashMap<R, bool> = HashMap::default();
    // For each open rule: its own operators, and the longest chain within its operands.
    let mut open = vec![(0, 0)];
    for token in pairs.tokens().take_while(|_| source.text().len() > MAX_CHAIN) {
        let Token::End { rule, pos } = token else {
            open.push((0, 0));
            continue;
        };
        let (own, within) = open.pop().expect("a rule ends after it has started");
        let (operators, longest) = open.last_mut().expect("the outermost entry is no rule's");
        let ends_so = || format!("{rule:?}").ends_with("_operator");
        *operators += usize::from(*is_operator.entry(rule).or_insert_with(ends_so));
        *longest = (own + within).max(*longest);
        if *operators + *longest > MAX_CHAIN {
            let message = format!("this expression has more than {MAX_CHAIN} operators in a row");
            let error = Diagnostic::error("limit", message).at(source.span(pos.pos()..pos.pos()));
            return Err(error.help("compute a part of it in a statement of its own"));
        }
    }
    Ok(())
}

fn check_nesting<R: RuleType>(pairs: Pairs<R>, source: &Source) -> Result<(), Diagnostic> {
    // Most programs are far too shallow for any one rule to come near the limit.
    let mut depth = 0;
    let is_deep = pairs.clone().tokens().any(|token| {
        depth = if matches!(token, Token::Start { .. }) { depth + 1 } else { depth - 1 };
        depth > MAX_NESTING
    });
    let mut open: HashMap<R, usize> = HashMap::default();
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

fn explain<R: RuleType>(error: &Error<R>, source: &Source, advice: &Advice) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return too_deep(source.span(at..at));
    };
    let rules: Vec<String> = positives.iter().map(|rule| format!("{rule:?}")).collect();
    advice.explain(source, at, &rules)
}
