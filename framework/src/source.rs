//! A text file, however it was saved.

use std::ops::Range;

use crate::{Position, Span};

/// The name and the text of a file, with `\n` at the end of each line.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// The offsets of the bytes that go on with a character, and so take no column.
    continuations: Vec<usize>,
    /// In a dump: where in the original source each line came from.
    marks: Option<Vec<Span>>,
}

impl Source {
    /// Takes UTF-8 or UTF-16, with any line ending, a byte order mark or a final Ctrl-Z.
    /// A byte that is not UTF-8 is read as Latin-1, so a comment may hold anything.
    pub fn new(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        let decoded = decode(bytes.as_ref()).replace("\r\n", "\n").replace('\r', "\n");
        let text = decoded.trim_start_matches('\u{feff}');
        let text = match text.trim_end().strip_suffix('\u{1a}') {
            Some(before) => before.trim_end_matches('\u{1a}'),
            None => text,
        };
        let offsets =
            |wanted: fn(u8) -> bool| (0..text.len()).filter(move |&i| wanted(text.as_bytes()[i]));
        Self {
            name: name.into(),
            line_starts: [0]
                .into_iter()
                .chain(offsets(|byte| byte == b'\n').map(|i| i + 1))
                .collect(),
            continuations: offsets(|byte| byte & 0xc0 == 0x80).collect(),
            text: text.to_owned(),
            marks: None,
        }
    }

    pub(crate) fn with_marks(self, marks: Vec<Span>) -> Self {
        Self { marks: Some(marks), ..self }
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
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let characters = |end: usize| end - self.continuations.partition_point(|&i| i < end);
        let column = characters(offset) - characters(self.line_starts[line - 1]) + 1;
        Position { line: line as u32, column: column as u32 }
    }
}

fn decode(bytes: &[u8]) -> String {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => u16::from_be_bytes,
        _ => return decode_utf8(bytes),
    };
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}

fn decode_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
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
