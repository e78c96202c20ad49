//! Graphs in the DOT language, for Graphviz to draw.

use super::Picture;

/// One graph, since Graphviz makes a file of each. Several routines get a frame each.
pub fn dot(pictures: &[Picture]) -> String {
    let is_directed = pictures.iter().any(|picture| picture.is_directed);
    let mut lines = Vec::new();
    if is_directed {
        lines.push("node [ shape = box, fontname = monospace ]".to_owned());
    }
    let name = if let [only] = pictures {
        lines.extend(contents(only, 0));
        only.routine.as_str()
    } else {
        let mut first = 0;
        for (number, picture) in pictures.iter().enumerate() {
            lines.push(format!("subgraph cluster_{number} {{"));
            lines.push(format!("    label = {}", quoted(picture.routine.as_str())));
            lines.extend(contents(picture, first).map(|line| format!("    {line}")));
            lines.push("}".to_owned());
            first += picture.nodes.len();
        }
        "program"
    };
    let body: String = lines.iter().map(|line| format!("    {line}\n")).collect();
    format!("{} {} {{\n{body}}}\n", if is_directed { "digraph" } else { "graph" }, quoted(name))
}

/// Its nodes, numbered from `first`, and its edges.
fn contents(picture: &Picture, first: usize) -> impl Iterator<Item = String> {
    let node = |(text, number): (&String, usize)| format!("{number} [ label = {}]", quoted(text));
    let joint = if picture.is_directed { "->" } else { "--" };
    let edge = move |&(from, to, answer): &(usize, usize, &str)| {
        let label = if answer.is_empty() { String::new() } else { format!("label = {answer}") };
        format!("{} {joint} {} [ {label}]", first + from, first + to)
    };
    picture.nodes.iter().zip(first..).map(node).chain(picture.edges.iter().map(edge))
}

/// Graphviz would read `&lt;` as HTML does. `\l` ends a line that is set to the left.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\l");
    let pieces = escaped.split('&').map(str::to_owned).reduce(|before, after| {
        let could_be_entity = after.starts_with(|c: char| c == '#' || c.is_ascii_alphabetic());
        before + if could_be_entity { "&amp;" } else { "&" } + &after
    });
    format!("\"{}\"", pieces.unwrap_or_default())
}
