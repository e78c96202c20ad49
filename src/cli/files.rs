//! Reading files, and writing them whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::{Diagnostic, file, nearest};

pub fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    file::read(path).map_err(|refusal| match path.try_exists() {
        _ if path.is_dir() => {
            refusal.help("name one of the files in this folder, or give it to `rungs test`")
        }
        Ok(false) => refusal.help(match neighbour(path) {
            Some(meant) => format!("did you mean `{}`?", meant.display()),
            None => "check the spelling, and which folder you are in".to_owned(),
        }),
        _ => refusal,
    })
}

/// After a failure, a file that was there is as it was.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    write_together(&[(path.to_owned(), Some(bytes))])
}

/// Writes files that belong together, and removes those that are to hold nothing. None is touched
/// until all have been drafted, so a full disk leaves things as they were.
pub fn write_together(files: &[(PathBuf, Option<impl AsRef<[u8]>>)]) -> Result<(), Diagnostic> {
    let cannot_write = |path: &Path, error: io::Error| {
        let refusal = Diagnostic::io("write", path, &error);
        match error.kind() {
            _ if path.is_dir() => refusal.help("name a file, and not a folder"),
            ErrorKind::NotFound => refusal.help("make its folder first"),
            _ => refusal,
        }
    };
    let mut drafts = Vec::new();
    for (path, bytes) in files {
        let draft = bytes.as_ref().map(|bytes| Draft::new(path, bytes.as_ref(), drafts.len()));
        drafts.push((path, draft.transpose().map_err(|error| cannot_write(path, error))?));
    }
    drafts.into_iter().try_for_each(|(path, draft)| match draft {
        Some(draft) => draft.finish().map_err(|error| cannot_write(path, error)),
        None if !path.exists() => Ok(()),
        None => fs::remove_file(path).map_err(|error| Diagnostic::io("remove", path, &error)),
    })
}

pub fn make_folder(folder: &Path) -> Result<(), Diagnostic> {
    fs::create_dir_all(folder).map_err(|error| Diagnostic::io("make", folder, &error))
}

/// Refuses an output that would replace the file that it is made from.
pub fn keep_apart(file: &Path, output: &Path) -> Result<(), Diagnostic> {
    if !file.canonicalize().is_ok_and(|file| output.canonicalize().is_ok_and(|it| it == file)) {
        return Ok(());
    }
    let message = format!("the output would replace `{}` itself", file.display());
    Err(Diagnostic::error("usage", message).help("choose another name for it"))
}

/// A file that is complete, but not yet in its place. It is removed if it never gets there.
struct Draft {
    /// A device or a pipe must not be replaced by a file, so it is written at once and has none.
    file: Option<PathBuf>,
    place: PathBuf,
}

impl Draft {
    fn new(path: &Path, bytes: &[u8], number: usize) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        let place = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return match fs::write(path, bytes) {
                Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error),
                _ => Ok(Self { file: None, place }),
            };
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(ErrorKind::PermissionDenied.into());
        }
        let name = place.with_file_name(format!(".rungs-{}-{number}.tmp", std::process::id()));
        let mut file = File::create_new(&name)?;
        let draft = Self { file: Some(name), place };
        file.write_all(bytes)?;
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions())).map(|()| draft)
    }

    fn finish(self) -> io::Result<()> {
        self.file.as_ref().map_or(Ok(()), |file| fs::rename(file, &self.place))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = self.file.as_ref().map(fs::remove_file);
    }
}

/// The file beside `path` that was probably meant: its name is alike, or has one more extension.
fn neighbour(path: &Path) -> Option<PathBuf> {
    let typed = path.file_name()?.to_str()?;
    let entries = fs::read_dir(path.with_file_name(".")).ok()?;
    let mut names: Vec<String> =
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect();
    // A case's own files are seldom what is meant.
    names.retain(|name| !name.ends_with(".in") && !name.ends_with(".out"));
    names.sort();
    let names = names.iter().map(String::as_str);
    let longer = names.clone().find(|name| Path::new(name).file_stem() == path.file_name());
    let meant = longer.or_else(|| nearest(typed, names)).filter(|&meant| meant != typed)?;
    Some(path.with_file_name(meant))
}
