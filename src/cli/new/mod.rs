//! `rungs new`: starts a crate with a pass of one's own.

mod manifest;
mod origin;
mod template;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use self::origin::Origin;
use self::template::Template;
pub use self::template::exercises;
use super::arguments::New;
use super::{Outcome, console};
use crate::Diagnostic;

pub fn new(New { folder, exercise, from }: &New) -> Outcome {
    let template = exercise.as_deref().map_or(Ok(Template::STARTER), Template::exercise)?;
    let origin = from.as_deref().map_or_else(Origin::own, Origin::named)?;
    let mut files = template.files();
    files.push(("Cargo.toml", manifest::manifest(folder, &origin)));
    files.push((".gitignore", "/target\n".to_owned()));

    if let Some(taken) = files.iter().find_map(|(path, _)| obstacle(folder, path)) {
        let message = format!("`{}` is there already, so nothing was written", taken.display());
        return Err(Diagnostic::error("io", message).help("name a new folder").into());
    }
    for (path, text) in &files {
        let path = folder.join(path);
        create(&path, text).map_err(|error| {
            Diagnostic::error("io", format!("cannot write `{}`: {error}", path.display()))
        })?;
    }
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

fn create(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    File::create_new(path)?.write_all(text.as_bytes())
}
