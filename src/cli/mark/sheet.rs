//! The marks as people get them: a table, a CSV file and a report for each student.

use std::collections::BTreeMap;

use super::parts::Part;
use crate::cli::console;

/// What one submission has earned.
#[derive(Clone, Default)]
pub struct Marks {
    /// One for each part.
    pub scores: Vec<Score>,
    /// What the teacher should look into.
    pub flags: Vec<String>,
}

#[derive(Clone)]
pub struct Score {
    pub points: f64,
    /// Why points were lost, in one line.
    pub summary: String,
    pub details: String,
}

impl Score {
    /// The first line of `reason` sums it up.
    pub fn nothing(reason: &str) -> Self {
        let (summary, details) = reason.split_once('\n').unwrap_or((reason, ""));
        let first =
            details.lines().find(|line| !line.trim().is_empty()).map(|it| format!("; {it}"));
        let summary = format!("{summary}{}", first.unwrap_or_default());
        Self { points: 0.0, summary, details: details.to_owned() }
    }
}

impl Marks {
    fn total(&self) -> String {
        number(self.scores.iter().map(|score| score.points).sum())
    }

    fn reasons(&self, parts: &[Part]) -> String {
        let lost = parts.iter().zip(&self.scores).filter(|(_, score)| !score.summary.is_empty());
        let reasons = lost.map(|(part, score)| format!("{}: {}", part.title, score.summary));
        reasons.collect::<Vec<_>>().join(" | ")
    }

    /// The text for the student. The flags are for the teacher alone.
    pub fn report(&self, name: &str, parts: &[Part]) -> String {
        let mut text = format!("{name}: {} out of {}\n", self.total(), out_of(parts));
        for (part, Score { points, summary, details }) in parts.iter().zip(&self.scores) {
            let (title, points, most) = (&part.title, number(*points), number(part.out_of()));
            let paragraphs = [&format!("{title}: {points} out of {most}"), summary, details];
            let paragraphs = paragraphs.into_iter().filter(|it| !it.is_empty());
            text.extend(paragraphs.map(|it| format!("\n{}\n", it.trim_end())));
        }
        text.lines().map(|line| printable(line) + "\n").collect()
    }
}

pub fn table(class: &BTreeMap<String, Marks>, parts: &[Part]) -> String {
    let row = |(name, marks): (&String, &Marks)| {
        let remarks = marks.flags.iter().cloned().chain([marks.reasons(parts)]);
        let remarks = remarks.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" | ");
        vec![printable(name), marks.total(), printable(&remarks)]
    };
    let heading = vec!["submission".to_owned(), format!("of {}", out_of(parts))];
    let rows: Vec<_> = [heading].into_iter().chain(class.iter().map(row)).collect();
    console::table(&rows, |column| column == 1)
}

/// As RFC 4180 has it. A spreadsheet takes a file for UTF-8 only if it starts with a byte order
/// mark, so one that is not all ASCII does.
pub fn csv(class: &BTreeMap<String, Marks>, parts: &[Part]) -> String {
    let titles = parts.iter().map(|part| part.title.as_str());
    let heading =
        ["submission", "mark", "out_of"].into_iter().chain(titles).chain(["flags", "reason"]);
    let row = |(name, marks): (&String, &Marks)| {
        let points = marks.scores.iter().map(|score| number(score.points));
        let texts = [marks.flags.join(" | "), marks.reasons(parts)].map(|it| cell(&it));
        [cell(name), marks.total(), out_of(parts)].into_iter().chain(points).chain(texts).collect()
    };
    let rows = [heading.map(cell).collect::<Vec<_>>()].into_iter().chain(class.iter().map(row));
    let text: String = rows.map(|cells| cells.join(",") + "\r\n").collect();
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// A text that no spreadsheet takes for a formula. Where a locale parts cells with `;`, one could
/// start after that too.
fn cell(text: &str) -> String {
    let guarded = |piece: &str| {
        let is_formula = piece.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{piece}") } else { piece.to_owned() }
    };
    let text = printable(text).split(';').map(guarded).collect::<Vec<_>>().join(";");
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// A line with its control characters spelt out.
fn printable(line: &str) -> String {
    let shown =
        |it: char| if it.is_control() { it.escape_default().collect() } else { it.to_string() };
    line.chars().map(shown).collect()
}

fn out_of(parts: &[Part]) -> String {
    number(parts.iter().map(Part::out_of).sum())
}

/// To four places, so that a tenth and two tenths make three.
fn number(points: f64) -> String {
    format!("{:.4}", points.abs()).trim_end_matches('0').trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_becomes_a_formula_or_leaves_its_cell() {
        let cells = ["ada", "=1+1", " @x", "\t=1", "a,\"b\"", "a;=1", "x\n=1", "-2"].map(cell);
        let wanted =
            ["ada", "'=1+1", "' @x", "\\t=1", r#""a,""b""""#, "\"a;'=1\"", "x\\n=1", "'-2"];
        assert_eq!(cells, wanted);
    }
}
