//! The marks as JUnit XML, which a course's CI can show.

use std::time::Duration;

use super::Marked;
use crate::cases::Mark;

pub fn report(all: &[Marked]) -> String {
    let count =
        |element: &str| all.iter().filter(|it| element_for(&it.mark) == Some(element)).count();
    let counts = format!(
        r#"tests="{}" failures="{}" errors="{}" time="{:.3}""#,
        all.len(),
        count("failure"),
        count("error"),
        all.iter().map(|it| it.time).sum::<Duration>().as_secs_f64()
    );
    let cases: String = all.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites {counts}>\n  <testsuite name=\"rungs\" {counts}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn case(Marked { trial, mark, time, .. }: &Marked) -> String {
    let name = escaped(&trial.case.program.to_string_lossy());
    let (class, time) =
        (escaped(&format!("{}.{}", trial.target.name, trial.variant)), time.as_secs_f64());
    let start = format!(r#"    <testcase name="{name}" classname="{class}" time="{time:.3}""#);
    let Some(element) = element_for(mark) else { return format!("{start}/>\n") };
    let (message, reason) =
        (escaped(mark.reason().lines().next().unwrap_or_default()), escaped(mark.reason()));
    format!(
        "{start}>\n      <{element} message=\"{message}\">{reason}</{element}>\n    </testcase>\n"
    )
}

fn element_for(mark: &Mark) -> Option<&'static str> {
    match mark {
        Mark::Passed => None,
        Mark::Failed(_) => Some("failure"),
        Mark::Undecided(_) | Mark::Unreadable(_) => Some("error"),
    }
}

/// XML has no way at all to write most control characters, so those are spelt out.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\n' | '\t' => format!("&#{};", u32::from(character)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
