//! The files below a folder, by their paths from it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::files;
use crate::{Diagnostic, file};

/// The parts of each path have `/` between them.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Folders that tools leave, and that hold nobody's work.
const LITTER: [&str; 4] = ["target", ".git", "__MACOSX", "node_modules"];

/// The paths of the files, in order. No link is followed, since one may lead to another student's
/// work, or round in a circle. What cannot be read is left out.
pub fn list(folder: &Path) -> BTreeMap<String, PathBuf> {
    let (mut found, mut waiting) = (BTreeMap::new(), vec![(String::new(), folder.to_owned())]);
    while let Some((prefix, folder)) = waiting.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            match entry.file_type() {
                Ok(kind) if kind.is_file() => {
                    _ = found.insert(prefix.clone() + &name, entry.path())
                }
                Ok(kind) if kind.is_dir() && !LITTER.contains(&name.as_str()) => {
                    waiting.push((format!("{prefix}{name}/"), entry.path()))
                }
                _ => {}
            }
        }
    }
    found
}

pub fn read(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Files, Diagnostic> {
    let wanted = list(folder).into_iter().filter(|(path, _)| is_wanted(path));
    wanted.map(|(path, place)| Ok((path, file::read(&place)?))).collect()
}

pub fn write(folder: &Path, all: &Files) -> Result<(), Diagnostic> {
    all.iter().try_for_each(|(path, bytes)| {
        let place = folder.join(path);
        place.parent().map(files::make_folder).transpose()?;
        fs::write(&place, bytes).map_err(|error| Diagnostic::io("write", &place, &error))
    })
}
