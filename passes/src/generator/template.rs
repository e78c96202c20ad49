//! Fills the holes of a template.

/// Fills each hole with its value in `values`.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let value =
        |hole: &str| values.iter().find(|(name, _)| *name == hole).map_or("", |(_, value)| value);
    try_fill(template, |hole| Some(value(hole).to_owned())).unwrap_or_default()
}

/// Fills the holes from left to right, and gives up at one for which `value` has nothing.
pub fn try_fill(template: &str, mut value: impl FnMut(&str) -> Option<String>) -> Option<String> {
    let mut lines = Vec::new();
    for line in template.lines() {
        let new_line = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
        let mut pieces = line.split('$');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, rest) = piece
                .split_at(piece.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(piece.len()));
            filled += &(value(hole)?.replace('\n', &new_line) + rest);
        }
        lines.extend((!filled.trim().is_empty()).then(|| filled.trim_end().to_owned()));
    }
    Some(lines.join("\n"))
}
