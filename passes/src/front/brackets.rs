//! Finds the bracket that a syntax error has left open, so that the message can point at it.

use rungs_framework::{Diagnostic, Source, Span};

use super::tokens::{Token, Tokens};
use super::{Advice, Mistake};

struct Open {
    opener: &'static str,
    closer: &'static str,
    span: Span,
    /// The indentation of its line.
    depth: u32,
    /// The first of its kind within it whose closer is indented less than it is.
    suspect: Option<Span>,
}

/// Adds the opener to `error` if the mistake is a missing closer, or says that a closer is spare.
pub fn point(
    error: Diagnostic,
    mistake: Mistake,
    tokens: &Tokens,
    advice: &Advice,
    source: &Source,
) -> Diagnostic {
    let count = |mark: &str| {
        tokens.before.iter().chain(&tokens.after).filter(|it| advice.is(it.text, mark)).count()
    };
    let closes = advice.brackets.iter().find(|(_, closer)| advice.is(mistake.found, closer));
    let ends_too_soon = closes.is_some() || mistake.found.is_empty();
    match (innermost(&tokens.before, advice, source), closes) {
        // If the closer comes later, then the mistake is something else.
        (Some(Open { opener, closer, span, suspect, .. }), _)
            if count(opener) > count(closer) && (ends_too_soon || mistake.wants(closer)) =>
        {
            let help = format!("add `{closer}` where the `{opener}` should end");
            let error = if error.help.is_some() { error } else { error.help(help) };
            let error = error.and(span, format!("this `{opener}` has no `{closer}`"));
            match suspect {
                Some(span) => error.and(span, "by the indentation, it is this one that lacks it"),
                None => error,
            }
        }
        (_, Some((opener, closer))) if count(closer) > count(opener) && error.help.is_none() => {
            error.help(format!("there is no `{opener}` left for this `{closer}` to close"))
        }
        _ => error,
    }
}

fn innermost(tokens: &[Token], advice: &Advice, source: &Source) -> Option<Open> {
    let (mut open, mut line_start) = (Vec::<Open>::new(), Span::NONE.start);
    for token in tokens {
        let span = token.span(source);
        if span.start.line != line_start.line {
            line_start = span.start;
        }
        let depth = line_start.column;
        let opens = advice.brackets.iter().find(|(opener, _)| advice.is(token.text, opener));
        if let Some(&(opener, closer)) = opens {
            open.push(Open { opener, closer, span, depth, suspect: None });
        } else if let Some(closed) = open.pop_if(|last| advice.is(token.text, last.closer))
            && let Some(outer) = open.last_mut().filter(|outer| outer.opener == closed.opener)
        {
            let is_askew = depth < closed.depth;
            outer.suspect = outer.suspect.or(closed.suspect).or(is_askew.then_some(closed.span));
        }
    }
    open.pop()
}
