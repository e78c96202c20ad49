//! Changes to a text.

use std::ops::Range;

use super::lines::beside;

/// Ranges of bytes, in order, each with the text to put there.
pub struct Edit(pub Vec<(Range<usize>, String)>);

impl Edit {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self(vec![(range, text.into())])
    }

    pub fn delete(ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        Self(ranges.into_iter().map(|range| (range, String::new())).collect())
    }

    /// What it does, told so that it is known again after other edits have moved it.
    pub fn gist(&self, text: &str) -> Vec<[String; 3]> {
        let gist = |(range, new): &(Range<usize>, String)| {
            [beside(text, range).0, &text[range.clone()], new].map(str::to_owned)
        };
        self.0.iter().map(gist).collect()
    }

    /// The edited text, without the empty lines and doubled spaces that cutting leaves behind.
    pub fn apply(&self, text: &str) -> String {
        let (mut edited, mut done) = (String::new(), 0);
        for (range, new) in &self.0 {
            copy(&mut edited, text, done..range.start.max(done));
            append(&mut edited, new);
            done = range.end.max(done);
        }
        copy(&mut edited, text, done..text.len());
        edited
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
            .flat_map(|line| [line, "\n"])
            .collect()
    }
}

/// Copies a part of `text`, without the spaces at its start that have lost their purpose.
fn copy(edited: &mut String, text: &str, part: Range<usize>) {
    let is_indentation = part.start == 0 || text[..part.start].ends_with('\n');
    let needs_no_space = edited.is_empty() || edited.ends_with([' ', '\t', '\n', '(', '[']);
    let piece = &text[part];
    if piece.starts_with([')', ']']) && !is_indentation {
        edited.truncate(edited.trim_end().len());
    }
    append(
        edited,
        if needs_no_space && !is_indentation { piece.trim_start_matches(' ') } else { piece },
    );
}

/// Adds a piece so that no two words become one.
fn append(edited: &mut String, piece: &str) {
    if edited.ends_with(char::is_alphanumeric) && piece.starts_with(char::is_alphanumeric) {
        edited.push(' ');
    }
    edited.push_str(piece);
}

/// The range with the separator after it, with the one before it, and alone.
pub fn with_separator(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    const SEPARATORS: [char; 2] = [';', ','];
    let after = text[range.end..]
        .trim_start()
        .strip_prefix(SEPARATORS)
        .map(|rest| range.start..text.len() - rest.len());
    let before =
        text[..range.start].trim_end().strip_suffix(SEPARATORS).map(|rest| rest.len()..range.end);
    after.into_iter().chain(before).chain([range])
}
