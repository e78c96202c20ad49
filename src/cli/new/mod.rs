//! `rungs new`: starts a crate with a pass of one's own.

mod manifest;
mod origin;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use self::origin::Origin;
use super::arguments::New;
use super::template::Template;
use super::{Outcome, console, files};
use crate::Diagnostic;

pub fn new(New { folder, exercise, from }: &New) -> Outcome {
    let template = exercise.as_deref().map_or(Ok(Template::STARTER), Template::exercise)?;
    let origin = from.as_deref().map_or_else(Origin::own, Origin::named)?;
    let mut files = template.files();
    files.push(("Cargo.toml", manifest::manifest(folder, &origin, template.features())));
    files.push((".gitignore", "/target\n".to_owned()));

    if let Some(taken) = files.iter().find_map(|(path, _)| obstacle(folder, path)) {
        let message = format!("`{}` is there already, so nothing was written", taken.display());
        return Err(Diagnostic::error("io", message).help("name a new folder").into());
    }
    create(folder, &files)?;
    console::output(format!(
        "Wrote a crate in `{}`. Its pass is in src/{}.rs.\nRead README.md there, and run `cargo test`.\n",
        folder.display(),
        template.module,
    ))
}

/// What stands where a new file is to go, or where a folder above it is.
fn obstacle(folder: &Path, path: &str) -> Option<PathBuf> {
    let file = folder.join(path);
    // A link that leads nowhere is in the way too.
    let is_in_the_way =
        |place: &&Path| place.symlink_metadata().is_ok() && (*place == file || !place.is_dir());
    file.ancestors().find(is_in_the_way).map(Path::to_owned)
}

/// Writes the whole crate, or leaves no trace of it.
fn create(folder: &Path, texts: &[(&str, String)]) -> Result<(), Diagnostic> {
    let all: Vec<_> = texts.iter().map(|(path, text)| (folder.join(path), Some(text))).collect();
    let above = all.iter().flat_map(|(path, _)| path.ancestors().skip(1));
    let missing: BTreeSet<&Path> = above.filter(|place| !place.exists()).collect();
    let made = missing.iter().try_for_each(|place| files::make_folder(place));
    made.and_then(|()| files::write_together(&all))
        .inspect_err(|_| missing.iter().rev().for_each(|place| _ = fs::remove_dir(place)))
}
