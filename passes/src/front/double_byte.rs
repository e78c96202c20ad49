//! Comments in Shift JIS, GBK or Big5, where the second byte of a character can be a brace.

use std::borrow::Cow;

use rungs_framework::{Context, Diagnostic, Source};

use super::Advice;

/// The source with a blank for each `}` that is half of a character, for a language whose
/// comments stand in braces. It warns if there is any.
///
/// The bytes alone cannot tell such a one from the end of `{café}` in Latin-1. What follows can:
/// had the comment ended, another would have to start before the next `}`.
pub fn without_half_characters<'a>(
    source: &'a Source,
    advice: &Advice,
    context: &Context,
) -> Cow<'a, Source> {
    if !source.is_legacy() {
        return Cow::Borrowed(source);
    }
    let text = source.text();
    let can_be_half = |at: usize| text[..at].ends_with(|c: char| !c.is_ascii());
    let starts_comment = |at: usize| {
        let rest = &text.as_bytes()[at..];
        advice.comments.iter().any(|(opener, _)| rest.starts_with(opener.as_bytes()))
            && (!can_be_half(at) || text[..at].ends_with(char::is_whitespace))
    };
    let closers: Vec<usize> = text.match_indices('}').map(|(at, _)| at).collect();
    let halves: Vec<usize> = closers
        .windows(2)
        .filter(|pair| can_be_half(pair[0]) && !(pair[0]..pair[1]).any(starts_comment))
        .map(|pair| pair[0])
        .collect();
    let Some(&first) = halves.first() else { return Cow::Borrowed(source) };

    let message = "this `}` is taken for half of a character, so the comment goes on";
    let warning = Diagnostic::warning("syntax", message).at(source.span(first..first + 1));
    context.report(warning.help("save the file as UTF-8, which leaves no doubt"));
    let mut bytes = text.as_bytes().to_vec();
    for at in halves {
        bytes[at] = b' ';
    }
    Cow::Owned(Source::new(source.name(), bytes))
}
