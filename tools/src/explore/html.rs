//! Joins the markup, the style, the script and the data into one file.

use serde_json::Value;

const MARKUP: &str = include_str!("page/page.html");
const STYLE: &str = concat!(include_str!("page/page.css"), "\n", include_str!("page/narrow.css"));

/// The script's modules, each after those that it imports. They end up in one scope, so no two may
/// declare the same name.
const MODULES: &[&str] = &[
    include_str!("page/data.js"),
    include_str!("page/dom.js"),
    include_str!("page/theme.js"),
    include_str!("page/spans.js"),
    include_str!("page/diff.js"),
    include_str!("page/chains.js"),
    include_str!("page/replay.js"),
    include_str!("page/moments.js"),
    include_str!("page/place.js"),
    include_str!("page/text.js"),
    include_str!("page/pane.js"),
    include_str!("page/ladder.js"),
    include_str!("page/blame.js"),
    include_str!("page/compare.js"),
    include_str!("page/arrays.js"),
    include_str!("page/cells.js"),
    include_str!("page/heap.js"),
    include_str!("page/frames.js"),
    include_str!("page/step.js"),
    include_str!("page/graphs.js"),
    include_str!("page/symbols.js"),
    include_str!("page/main.js"),
];

/// The page that shows `data`.
pub fn html(data: &Value) -> String {
    // Without a `<`, no text can end the element that holds it, or open a comment.
    let data = data.to_string().replace('<', "\\u003c");
    let script: String = MODULES.iter().copied().map(without_imports).collect();
    // The data goes in last, so that nothing in it is taken for a blank to fill.
    MARKUP.replacen("/* page.css */", STYLE, 1).replacen("/* the modules */", &script, 1).replacen(
        "\"the data\"",
        &data,
        1,
    )
}

fn without_imports(module: &str) -> String {
    let (mut kept, mut is_import) = (String::new(), false);
    for line in module.lines() {
        is_import |= line.starts_with("import ");
        if !is_import {
            kept.extend([line, "\n"]);
        }
        is_import &= !line.ends_with(';');
    }
    kept
}
