//! Finds the bracket that a syntax error has left open, so that the message can point at it.

use pest::iterators::Pair;
use pest::{Parser, RuleType};
use rungs_framework::{Diagnostic, Source, Span};

use super::Mistake;

/// The symbols and keywords of a language that come in pairs.
#[derive(Clone, Copy, Debug)]
pub struct Brackets<R> {
    /// A silent rule that takes any text, and gives one pair for each token.
    pub tokens: R,
    /// Each opener, with its closer.
    pub pairs: &'static [(&'static str, &'static str)],
}

struct Open {
    opener: &'static str,
    closer: &'static str,
    span: Span,
    /// The indentation of its line.
    depth: u32,
    /// The first of its kind within it whose closer is indented less than it is.
    suspect: Option<Span>,
}

impl<R: RuleType> Brackets<R> {
    /// Adds the opener to `error`, if the mistake looks like a missing closer.
    pub(super) fn point<P: Parser<R>>(
        self,
        error: Diagnostic,
        mistake: Mistake,
        source: &Source,
    ) -> Diagnostic {
        let read = &source.text()[..source.text().len() - mistake.rest.len()];
        let tokens = P::parse(self.tokens, read).into_iter().flatten();
        let Some(Open { opener, closer, span, suspect, .. }) = self.innermost(tokens, source)
        else {
            return error;
        };
        let is_closer = self.pairs.iter().any(|&(_, each)| each == mistake.found);
        let ends_too_soon = mistake.found.is_empty() || (is_closer && mistake.found != closer);
        // Where a statement may start, a closer would always fit, and is seldom what was meant.
        let may_go_on = mistake.expected.iter().any(|each| each == "a statement");
        let lacks_closer = mistake.wants(closer) && !may_go_on && error.help.is_none();
        if !ends_too_soon && !lacks_closer {
            return error;
        }
        let error = error.and(span, format!("this `{opener}` has no `{closer}`"));
        match suspect {
            Some(span) => error.and(span, "by the indentation, it is this one that lacks it"),
            None => error,
        }
    }

    fn innermost<'i>(
        self,
        tokens: impl Iterator<Item = Pair<'i, R>>,
        source: &Source,
    ) -> Option<Open> {
        let (mut open, mut line_start) = (Vec::<Open>::new(), Span::NONE.start);
        for token in tokens {
            let span = source.span(token.as_span().start()..token.as_span().end());
            if span.start.line != line_start.line {
                line_start = span.start;
            }
            let depth = line_start.column;
            if let Some(&(opener, closer)) = self.pairs.iter().find(|it| it.0 == token.as_str()) {
                open.push(Open { opener, closer, span, depth, suspect: None });
            } else if let Some(closed) = open.pop_if(|last| last.closer == token.as_str())
                && let Some(outer) = open.last_mut().filter(|outer| outer.opener == closed.opener)
            {
                let is_askew = depth < closed.depth;
                outer.suspect =
                    outer.suspect.or(closed.suspect).or(is_askew.then_some(closed.span));
            }
        }
        open.pop()
    }
}
