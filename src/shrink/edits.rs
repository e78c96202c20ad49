//! Changes to a text.

use std::ops::Range;

/// Ranges of bytes, in order, each with the text to put there.
pub struct Edit(pub Vec<(Range<usize>, String)>);

impl Edit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self(vec![(range, text.into())])
    }

    pub fn delete(ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        Self(ranges.into_iter().map(|range| (range, String::new())).collect())
    }

    /// The edited text, without the empty lines and doubled spaces that cutting leaves behind.
    pub fn apply(&self, text: &str) -> String {
        let (mut edited, mut done) = (String::new(), 0);
        for (range, new) in &self.0 {
            append(&mut edited, &text[done..range.start.max(done)]);
            append(&mut edited, new);
            done = range.end.max(done);
        }
        append(&mut edited, &text[done..]);
        edited
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
            .flat_map(|line| [line, "\n"])
            .collect()
    }
}

fn append(text: &mut String, piece: &str) {
    let is_in_word = |c: char| c.is_alphanumeric();
    if text.ends_with(is_in_word) && piece.starts_with(is_in_word) {
        text.push(' ');
    }
    let needs_no_space = text.is_empty() || text.ends_with([' ', '\n', '(', '[']);
    let is_indented = text.ends_with('\n') || text.is_empty();
    text.push_str(if needs_no_space && !is_indented {
        piece.trim_start_matches(' ')
    } else {
        piece
    });
}

/// The indentation of the line in which `offset` lies.
pub fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[text[..offset].rfind('\n').map_or(0, |end| end + 1)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Each way to put a body of one line on a line with its opener and its closer. A program that is
/// short already is left as it is.
pub fn folds(text: &str) -> Vec<String> {
    const SHORT: usize = 8;
    const WIDEST: usize = 72;
    let lines: Vec<&str> = text.lines().collect();
    let last = if lines.len() > SHORT { lines.len() - 2 } else { 0 };
    let folds = (0..last).filter_map(|first| {
        let [opener, body, closer] = lines[first..first + 3] else { return None };
        let depth = |line: &str| indentation(line, 0).len();
        let folded = format!("{opener} {} {}", body.trim(), closer.trim());
        let fits =
            depth(body) > depth(opener) && depth(body) > depth(closer) && folded.len() <= WIDEST;
        fits.then(|| [&lines[..first], &[&folded], &lines[first + 3..], &[""]].concat().join("\n"))
    });
    folds.collect()
}
