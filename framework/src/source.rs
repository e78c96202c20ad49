//! A text file, however it was saved.

use std::ops::Range;

use crate::{Position, Span};

const CHUNK: usize = 8;

/// The name and the text of a file, with `\n` at the end of each line.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// The line on which each [`CHUNK`] of bytes starts, so that a position needs no search.
    chunk_lines: Vec<u32>,
    /// The offsets of the bytes that go on with a character, and so take no column.
    continuations: Vec<usize>,
    is_legacy: bool,
    /// In a dump: where in the original source each line came from.
    marks: Option<Vec<Span>>,
}

impl Source {
    /// Takes UTF-8 or UTF-16, with any line ending, a byte order mark or a final Ctrl-Z.
    /// A byte that is not UTF-8 is read as Windows-1252, so a comment may hold anything.
    pub fn new(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        let (mut decoded, is_legacy) = decode(bytes.as_ref());
        if decoded.contains('\r') {
            decoded = decoded.replace("\r\n", "\n").replace('\r', "\n");
        }
        let text = decoded.trim_start_matches('\u{feff}');
        let text = match text.trim_end().strip_suffix('\u{1a}') {
            Some(before) => before.trim_end_matches('\u{1a}'),
            None => text,
        };
        let line_starts: Vec<usize> =
            [0].into_iter().chain(text.match_indices('\n').map(|(i, _)| i + 1)).collect();
        let mut chunk_lines = Vec::with_capacity(text.len() / CHUNK + 1);
        for (line, &end) in (1..).zip(line_starts[1..].iter().chain([&(text.len() + 1)])) {
            chunk_lines.resize(end.div_ceil(CHUNK), line);
        }
        let searched = if text.is_ascii() { 0 } else { text.len() };
        Self {
            name: name.into(),
            line_starts,
            chunk_lines,
            continuations: (0..searched).filter(|&i| !text.is_char_boundary(i)).collect(),
            text: text.to_owned(),
            is_legacy,
            marks: None,
        }
    }

    pub(crate) fn with_marks(self, marks: Vec<Span>) -> Self {
        Self { marks: Some(marks), ..self }
    }

    /// Whether it was saved in some code page, and not as Unicode.
    #[doc(hidden)]
    pub fn is_legacy(&self) -> bool {
        self.is_legacy
    }

    /// About how many tokens it has: its words, and all its other characters but blanks.
    #[doc(hidden)]
    pub fn tokens(&self) -> usize {
        let in_word =
            |one: &u8, next: &u8| one.is_ascii_alphanumeric() && next.is_ascii_alphanumeric();
        self.text.as_bytes().chunk_by(in_word).filter(|run| !run[0].is_ascii_whitespace()).count()
    }

    /// The name that messages give the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each line without its `\n`, after the offset at which it starts.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.line_starts.iter().copied().zip(self.text.split('\n'))
    }

    /// One line, counted from 1, without its `\n`.
    pub fn line(&self, number: u32) -> Option<&str> {
        let start = *self.line_starts.get((number as usize).checked_sub(1)?)?;
        let end = self.line_starts.get(number as usize).map_or(self.text.len(), |next| next - 1);
        Some(&self.text[start..end])
    }

    /// Where a range of bytes stands in this file.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// The bytes that a span stands for, if it lies in this file.
    pub fn bytes(&self, Span { start, end }: Span) -> Option<Range<usize>> {
        let offset = |Position { line, column }: Position| {
            let text = self.line(line)?;
            let within = text
                .char_indices()
                .nth(column.saturating_sub(1) as usize)
                .map_or(text.len(), |(at, _)| at);
            Some(self.line_starts[line as usize - 1] + within)
        };
        Some(offset(start)?..offset(end.max(start))?)
    }

    /// The span to give code that was read from a range of bytes: in a dump the one that its
    /// line is marked with, and otherwise its own.
    pub fn origin(&self, bytes: Range<usize>) -> Span {
        let span = self.span(bytes);
        let Some(marks) = &self.marks else { return span };
        marks.get(span.start.line as usize - 1).copied().unwrap_or(Span::NONE)
    }

    fn position(&self, offset: usize) -> Position {
        let mut line = self.chunk_lines[offset.min(self.text.len()) / CHUNK] as usize;
        while self.line_starts.get(line).is_some_and(|&next| next <= offset) {
            line += 1;
        }
        let characters = |end: usize| end - self.continuations.partition_point(|&i| i < end);
        let column = characters(offset) - characters(self.line_starts[line - 1]) + 1;
        Position { line: line as u32, column: column as u32 }
    }
}

/// The text, and whether any of it was not Unicode.
fn decode(bytes: &[u8]) -> (String, bool) {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => u16::from_be_bytes,
        _ => return decode_utf8(bytes),
    };
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    (String::from_utf16_lossy(&units), false)
}

fn decode_utf8(bytes: &[u8]) -> (String, bool) {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(windows_1252));
    }
    // Each byte that was not UTF-8 has become two or three.
    let is_legacy = text.len() != bytes.len();
    (text, is_legacy)
}

/// It is Latin-1, but with punctuation where that has control characters.
fn windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    let own = byte.checked_sub(128).and_then(|index| FROM_128.chars().nth(index.into()));
    own.unwrap_or(byte.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let saved: [Vec<u8>; 7] = [
            "\u{feff}a\né\n".into(),
            "a\r\né\r\n\u{1a}".into(),
            "a\ré\r".into(),
            b"a\n\xe9\n".into(),
            utf16("\u{feff}a\r\né\r\n", u16::to_le_bytes),
            utf16("\u{feff}a\né\n", u16::to_be_bytes),
            utf16("a\né\n", u16::to_le_bytes),
        ];
        for bytes in saved {
            assert_eq!(Source::new("f", bytes).text(), "a\né\n");
        }
    }

    #[test]
    fn columns_count_characters() {
        let source = Source::new("f", "é\nαβ x");
        assert_eq!(source.span(8..9).start, Position { line: 2, column: 4 });
    }
}
