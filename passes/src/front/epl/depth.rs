//! Compares the indentation of two lines.

use rungs_framework::{Diagnostic, Source, Span};

const TAB_WIDTHS: std::ops::RangeInclusive<usize> = 1..=16;

/// Whether the line of `inner` is deeper than that of `outer`. It is an error if editors would
/// show that differently.
pub fn is_deeper(source: &Source, inner: Span, outer: Span) -> Result<bool, Diagnostic> {
    let [inside, outside] = [inner, outer].map(|span| indentation(source, span));
    let answers: Vec<bool> =
        TAB_WIDTHS.map(|tab| width(inside, tab) > width(outside, tab)).collect();
    if answers.iter().all(|&deeper| deeper == answers[0]) {
        return Ok(answers[0]);
    }
    let error = Diagnostic::error("layout", "how deep this line is depends on the width of a tab");
    let help = "indent both lines in the same way, or group the commands with brackets: `[ … ]`";
    Err(error.at(inner).and(outer, "it is compared with this line").help(help))
}

fn indentation(source: &Source, span: Span) -> &str {
    let line = source.line(span.start.line).unwrap_or_default();
    &line[..line.len() - line.trim_start().len()]
}

fn width(indentation: &str, tab: usize) -> usize {
    indentation
        .chars()
        .fold(0, |width, blank| if blank == '\t' { (width / tab + 1) * tab } else { width + 1 })
}
