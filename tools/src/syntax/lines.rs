//! The line in which a piece of text stands.

use std::ops::Range;

/// The indentation of the line in which `offset` lies.
pub fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// What stands before a range on its first line, and after it on its last.
pub fn beside<'a>(text: &'a str, range: &Range<usize>) -> (&'a str, &'a str) {
    let before = text[..range.start].rsplit('\n').next().unwrap_or_default();
    (before, text[range.end..].split('\n').next().unwrap_or_default())
}
