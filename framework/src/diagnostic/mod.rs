//! Messages about the user's program, in the style of rustc.

mod characters;

use std::ops::Range;
use std::path::Path;
use std::{fmt, io};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use self::characters::printable;
use crate::{Source, Span};

/// The most bytes of source that a message is set among. Laying them out takes time and memory.
const LONGEST_EXCERPT: usize = 1 << 18;
/// No name that a person types, or misspells, is longer.
const LONGEST_WORD: usize = 400;

/// One error or warning.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the compilation.
    pub severity: Severity,
    /// The word in `error[KIND]`, such as `syntax`, `name`, `type` or `limit`.
    pub kind: &'static str,
    /// What is wrong.
    pub message: String,
    /// Where it is wrong, if anywhere.
    pub span: Span,
    /// Other places that bear on it, each with its label.
    pub related: Vec<(Span, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

/// How much a [`Diagnostic`] weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program is compiled all the same.
    Warning,
    /// The program is refused.
    Error,
}

impl Diagnostic {
    /// The kind of an error that is the fault of a pass, and not of the program.
    pub const PASS: &'static str = "pass";

    /// The kind of a warning that matters only to someone who takes the built file elsewhere.
    pub const PORTABILITY: &'static str = "portability";

    /// An error, so far without a position.
    pub fn error(kind: &'static str, message: impl Into<String>) -> Self {
        let (message, severity) = (message.into(), Severity::Error);
        Self { severity, kind, message, span: Span::NONE, related: Vec::new(), help: None }
    }

    /// A warning, so far without a position.
    pub fn warning(kind: &'static str, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(kind, message) }
    }

    /// The error that the system would not do something, such as `read`, with a file.
    #[doc(hidden)]
    pub fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        let reason = error.to_string().to_lowercase();
        // The system's number for the error tells a student nothing.
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::error("io", format!("cannot {verb} `{}`: {reason}", path.display()))
    }

    /// The same, but of another kind.
    pub fn of_kind(self, kind: &'static str) -> Self {
        Self { kind, ..self }
    }

    /// The same, in other words.
    pub fn saying(self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self }
    }

    /// Gives it a position.
    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// Points at a second place.
    pub fn and(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    /// Says what to do.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Offers the one of `known` that `typed` may be a misspelling of.
    pub fn suggest<'a>(self, typed: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(typed, known) {
            Some(meant) => self.help(format!("did you mean `{meant}`?")),
            None => self,
        }
    }

    /// Looks for the cause of a syntax error in how `source` was saved: it may be empty, be no
    /// text at all, or have a character at this place that only looks like the right one.
    #[doc(hidden)]
    pub fn as_saved(self, source: &Source) -> Self {
        self.as_saved_for(source, |_| None)
    }

    /// The same, but it suggests no character that the language has no place for either. `error_in`
    /// reads a text as the source was read, and so tells whether the suggestion would help.
    #[doc(hidden)]
    pub fn as_saved_for(
        self,
        source: &Source,
        error_in: impl FnOnce(&Source) -> Option<Self>,
    ) -> Self {
        if self.kind != "syntax" || self.span.is_none() {
            return self;
        }
        let text = source.text();
        if let Some((what, help)) = characters::not_a_program(text) {
            let error = Self::error("syntax", format!("this file is {what}"));
            return error.at(source.span(0..0)).help(help);
        }
        let start = source.bytes(self.span).map_or(text.len(), |at| at.start);
        // The wrong character may be the second of a symbol such as `:=`.
        let at = start + usize::from(text[start..].starts_with([':', '<', '>']));
        let Some(found) = text[at..].chars().next() else { return self };
        let Some(advice) = characters::advice(found) else { return self };
        let Some((what, plain)) = characters::look_alike(found) else { return self.help(advice) };

        // The rest of the line is retyped too, since it may hold the closing quote.
        let end = text[at..].find('\n').map_or(text.len(), |length| at + length);
        let retyped = [&text[..at], &characters::retyped(&text[at..end]), &text[end..]].concat();
        let retyped = Source::new(source.name(), retyped);
        let place = self.span.start..retyped.span(at..at + plain.len()).end;
        match error_in(&retyped).filter(|again| place.contains(&again.span.start)) {
            None => self.help(advice),
            Some(again) => {
                let why = again.help.unwrap_or("a plain one cannot stand here either".to_owned());
                self.help(format!("`{found}` ({}) is {what}\n{why}", characters::code(found)))
            }
        }
    }

    /// Whether it refuses the program.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message as the user sees it, with the lines of `source` that it points at.
    pub fn render(&self, source: &Source, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group =
            Group::with_title(level.primary_title(abridged(&self.message)).id(self.kind));
        let shown = self.shown_lines(source);
        let excerpt = shown.clone().filter_map(|number| source.line(number));
        let is_binary = excerpt.clone().any(characters::is_binary);
        let excerpt: Vec<String> =
            excerpt.map(|line| characters::legible(line, source.is_legacy())).collect();
        let name = printable(source.name());
        let text = excerpt.join("\n");
        let has_lines = !source.text().is_empty() && !is_binary;
        let locate = |span: Span| byte_range(&excerpt, shown.start, span);

        if let Some(range) = locate(self.span).filter(|_| has_lines) {
            let related = self.related.iter().filter_map(|(span, label)| {
                Some(AnnotationKind::Context.span(locate(*span)?).label(abridged(label)))
            });
            let snippet = Snippet::source(&text).path(&name).line_start(shown.start as usize);
            group = group.element(
                snippet.annotation(AnnotationKind::Primary.span(range)).annotations(related),
            );
        } else if !self.span.is_none() {
            let (line, column) = (self.span.start.line as usize, self.span.start.column as usize);
            group = group.element(Origin::path(&name).line(line).char_column(column));
        }
        group = group.elements(self.help.iter().map(|help| Level::HELP.message(abridged(help))));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    fn shown_lines(&self, source: &Source) -> Range<u32> {
        let spans = self.related.iter().map(|(span, _)| span).chain([&self.span]);
        let lines = spans.map(|span| span.start.line).filter(|&line| source.line(line).is_some());
        let all = lines.clone().min().unwrap_or(1)..lines.max().unwrap_or(0) + 1;
        let own = self.span.start.line..self.span.start.line.saturating_add(1);
        let is_short = |lines: &Range<u32>| {
            let lengths = lines.clone().filter_map(|line| Some(source.line(line)?.len() + 1));
            lengths.sum::<usize>() <= LONGEST_EXCERPT
        };
        [all, own].into_iter().find(is_short).unwrap_or(1..1)
    }
}

/// The message on one line, for where the source is not at hand.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.span.is_none() {
            write!(f, "{}: ", self.span.start)?;
        }
        let severity = if self.is_error() { "error" } else { "warning" };
        write!(f, "{severity}[{}]: {}", self.kind, self.message)
    }
}

/// This is what `unwrap` and a `main` that fails show, so it too is for a person to read.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self}")?;
        self.help.iter().try_for_each(|help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}

/// The text as it can be shown, with only the two ends of a huge name or number that it quotes.
fn abridged(text: &str) -> String {
    const KEPT: usize = 20;
    let words = text.split(' ').map(|word| match word.len() {
        ..=LONGEST_WORD => printable(word),
        length => {
            let start = &word[..word.floor_char_boundary(KEPT)];
            printable(&format!("{start}…{}", &word[word.ceil_char_boundary(length - KEPT)..]))
        }
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Where the first line of `span` lies in `lines`, once they are joined.
fn byte_range(lines: &[String], first: u32, Span { start, end }: Span) -> Option<Range<usize>> {
    let index = start.line.checked_sub(first)? as usize;
    let line = lines.get(index)?;
    let before: usize = lines[..index].iter().map(|line| line.len() + 1).sum();
    let offset = |column: u32| {
        let mut offsets = line.char_indices().map(|(offset, _)| offset);
        before + offsets.nth(column.saturating_sub(1) as usize).unwrap_or(line.len())
    };
    let last = if end.line == start.line { end.column.max(start.column) } else { u32::MAX };
    Some(offset(start.column)..offset(last))
}

/// The one of `known` that is closest to `typed`, if any is close enough to be meant.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = (typed.len() <= LONGEST_WORD).then(|| typed.to_lowercase())?;
    let distance = |word: &str| strsim::osa_distance(&typed, &word.to_lowercase());
    // Two letters say so little that one of them may be wrong only if just one word fits.
    let is_short = typed.len() == 2;
    let slack = typed.len() / 3;
    let alike = known.into_iter().filter(|word| word.len().abs_diff(typed.len()) <= slack);
    let mut scored: Vec<(usize, &str)> = alike.map(|word| (distance(word), word)).collect();
    scored.retain(|&(distance, _)| distance <= slack.max(is_short.into()));
    let (least, word) = scored.iter().copied().min()?;
    (!is_short || least == 0 || scored.iter().all(|&(_, other)| other == word)).then_some(word)
}
