//! Messages about the user's program, in the style of rustc.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::{Source, Span};

/// One error or warning.
#[derive(Clone, PartialEq, Eq, Hash)]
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

    /// Whether it refuses the program.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message as the user sees it, with the lines of `source` that it points at.
    pub fn render(&self, source: &Source, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.kind));
        let shown = self.shown_lines(source);
        let excerpt = shown.clone().filter_map(|number| source.line(number)).collect::<Vec<_>>();
        let text = excerpt.join("\n");
        let locate = |span: Span| byte_range(&excerpt, shown.start, span);

        if let Some(range) = locate(self.span).filter(|_| !source.text().is_empty()) {
            let related = self.related.iter().filter_map(|(span, label)| {
                Some(AnnotationKind::Context.span(locate(*span)?).label(label))
            });
            let snippet =
                Snippet::source(&text).path(source.name()).line_start(shown.start as usize);
            group = group.element(
                snippet.annotation(AnnotationKind::Primary.span(range)).annotations(related),
            );
        } else if !self.span.is_none() {
            let (line, column) = (self.span.start.line as usize, self.span.start.column as usize);
            group = group.element(Origin::path(source.name()).line(line).char_column(column));
        }
        group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    fn shown_lines(&self, source: &Source) -> Range<u32> {
        let spans = self.related.iter().map(|(span, _)| span).chain([&self.span]);
        let lines = spans.map(|span| span.start.line).filter(|&line| source.line(line).is_some());
        lines.clone().min().unwrap_or(1)..lines.max().unwrap_or(0) + 1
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

/// Where the first line of `span` lies in `lines`, once they are joined.
fn byte_range(lines: &[&str], first: u32, Span { start, end }: Span) -> Option<Range<usize>> {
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
    let typed = typed.to_lowercase();
    let allowed = typed.len() / 3;
    let alike = known.into_iter().filter(|word| word.len().abs_diff(typed.len()) <= allowed);
    let scored = alike.map(|word| (strsim::osa_distance(&typed, &word.to_lowercase()), word));
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, word)| word)
}
