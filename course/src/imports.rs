//! Writes the `use` lines of a file, in the order and the width that rustfmt would give them.

use std::collections::{BTreeMap, BTreeSet};

use crate::module::Import;

const WIDTH: usize = 100;

/// The lines, in three paragraphs: the standard library, other crates, and this one.
pub fn written(imports: &[Import]) -> String {
    let is_parent = |path: &[String]| imports.iter().any(|it| parts(it).0 == path);
    let mut groups: BTreeMap<(u8, String), BTreeSet<(u8, String)>> = BTreeMap::new();
    for import in imports {
        let (mut parent, mut last) = parts(import);
        if is_parent(&import.path) && !parent.is_empty() {
            (parent, last) = (&import.path, "self");
        }
        let is_renamed = import.path.last() != Some(&import.name);
        let leaf = if is_renamed { format!("{last} as {}", import.name) } else { last.to_owned() };
        let paragraph = match import.path[0].as_str() {
            "std" => 0,
            "self" | "super" => 2,
            _ => 1,
        };
        // A brace sorts after all names, and so a module comes after those within it.
        let leaves = groups.entry((paragraph, parent.join("::") + "::{")).or_default();
        leaves.insert((u8::from(last != "self"), leaf));
    }

    let (mut text, mut previous) = (String::new(), None);
    for ((paragraph, parent), leaves) in groups {
        if previous.replace(paragraph).is_some_and(|it| it != paragraph) {
            text.push('\n');
        }
        text += &lines(
            parent.trim_end_matches("::{"),
            leaves.into_iter().map(|(_, leaf)| leaf).collect(),
        );
    }
    text
}

fn parts(import: &Import) -> (&[String], &str) {
    let (last, parent) = import.path.split_last().expect("a path is never empty");
    (parent, last)
}

/// As few lines as will hold the leaves.
fn lines(parent: &str, mut leaves: Vec<String>) -> String {
    let line = |leaves: &[String]| match leaves {
        [one] if !one.starts_with("self") => format!("use {parent}::{one};\n"),
        several => format!("use {parent}::{{{}}};\n", several.join(", ")),
    };
    let mut text = String::new();
    while !leaves.is_empty() {
        let fitting = (2..=leaves.len()).take_while(|&count| line(&leaves[..count]).len() <= WIDTH);
        text += &line(&Vec::from_iter(leaves.drain(..fitting.last().unwrap_or(1))));
    }
    text
}
