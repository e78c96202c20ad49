//! Puts a crate's files on the disk, and none where there is one already.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::Diagnostic;
use crate::cli::files;

/// A path within a crate, and what the file there holds.
pub type File = (String, Vec<u8>);

/// Writes all of the files or leaves no trace of them. The `new` ones must not be there, and the
/// `extended` ones take the place of their shorter selves.
pub fn create(folder: &Path, new: &[File], extended: &[File]) -> Result<(), Diagnostic> {
    if let Some(taken) = new.iter().find_map(|(path, _)| obstacle(folder, path)) {
        let message = format!("`{}` is there already, so nothing was written", taken.display());
        let help = if extended.is_empty() { "name a new folder" } else { "move it away" };
        return Err(Diagnostic::error("io", message).help(help));
    }
    let all = new.iter().chain(extended).map(|(path, bytes)| (folder.join(path), Some(bytes)));
    let all: Vec<_> = all.collect();
    let above = all.iter().flat_map(|(path, _)| path.ancestors().skip(1));
    let missing: BTreeSet<&Path> = above.filter(|place| !place.exists()).collect();
    let made = missing.iter().try_for_each(|place| files::make_folder(place));
    made.and_then(|()| files::write_together(&all))
        .inspect_err(|_| missing.iter().rev().for_each(|place| _ = fs::remove_dir(place)))
}

/// What stands where a new file is to go, or where a folder above it is.
fn obstacle(folder: &Path, path: &str) -> Option<PathBuf> {
    let file = folder.join(path);
    // A link that leads nowhere is in the way too.
    let is_in_the_way =
        |place: &&Path| place.symlink_metadata().is_ok() && (*place == file || !place.is_dir());
    file.ancestors().find(is_in_the_way).map(Path::to_owned)
}
