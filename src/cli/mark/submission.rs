//! Finds a student's answer to a task, wherever in their folder they have put it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::tree::{self, Files};
use crate::cli::task::Task;
use crate::{Source, file};

/// No pass is as long as this.
const MOST_BYTES: u64 = 4 << 20;

/// What has been handed in for one task.
#[derive(Hash)]
pub struct Answer {
    /// By their paths in the handout.
    pub files: Files,
    /// Where the pass's own file was found, if there were several that differ.
    pub chosen: Option<String>,
}

/// An answer to each task, or the reason why there is none.
pub fn answers(folder: &Path, tasks: &[Task], handout: &Files) -> Vec<Result<Answer, String>> {
    let listed = tree::list(folder);
    tasks.iter().map(|task| answer(&listed, task, handout)).collect()
}

fn answer(
    listed: &BTreeMap<String, PathBuf>,
    task: &Task,
    handout: &Files,
) -> Result<Answer, String> {
    let own = &task.files[0];
    let is_changed =
        |path: &String, text: &[u8]| handout.get(path).is_none_or(|it| tidy(it) != text);
    let mut found: Vec<_> = listed.iter().filter(|(path, _)| shared_parts(path, own) > 0).collect();
    found.sort_by_key(|(path, _)| (Reverse(shared_parts(path, own)), path.matches('/').count()));
    if found.is_empty() {
        return Err(format!("`{own}` is missing"));
    }

    let mut answers = Vec::new();
    for (path, place) in found {
        let mut files = Files::from([(own.clone(), read(place)?)]);
        // The modules below it are the student's too, but for those that came with the task.
        let (below, theirs) =
            (module_folder(own), module_folder(&path[..path.len() - suffix(path)]));
        for (other, place) in listed.iter().filter(|(other, _)| *other != path) {
            let Some(inner) = other.strip_prefix(&theirs).map(|it| below.clone() + it) else {
                continue;
            };
            let is_added = inner.ends_with(".rs") && !handout.contains_key(&inner);
            if is_added || task.files.contains(&inner) {
                files.insert(inner, read(place)?);
            }
        }
        if files.iter().any(|(path, text)| is_changed(path, text)) {
            answers.push((path, files));
        }
    }
    let (path, files) = answers.first().cloned().ok_or_else(|| format!("`{own}` is unchanged"))?;
    let chosen = answers.iter().any(|(_, other)| *other != files).then(|| path.clone());
    Ok(Answer { files, chosen })
}

/// How many parts two paths end in alike. A `mod.rs` needs its folder's name to count.
fn shared_parts(path: &str, wanted: &str) -> usize {
    let plain = path[..path.len() - suffix(path)].to_lowercase().replace('-', "_");
    let pairs = plain.rsplit('/').zip(wanted.rsplit('/'));
    let count = pairs.take_while(|(part, wanted)| part.eq_ignore_ascii_case(wanted)).count();
    count.saturating_sub(usize::from(wanted.ends_with("/mod.rs")))
}

/// The length of what an editor has added to a file's name.
fn suffix(path: &str) -> usize {
    if path.ends_with(".txt") { ".txt".len() } else { 0 }
}

/// The folder of the modules below the one in this file.
fn module_folder(file: &str) -> String {
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    format!("{}/", stem.strip_suffix("/mod").unwrap_or(stem))
}

fn read(place: &Path) -> Result<Vec<u8>, String> {
    if place.metadata().is_ok_and(|it| it.len() > MOST_BYTES) {
        return Err(format!("`{}` is too large", place.display()));
    }
    file::read(place).map(|bytes| tidy(&bytes)).map_err(|error| error.message)
}

/// A text as rustc wants it, however it was saved.
fn tidy(bytes: &[u8]) -> Vec<u8> {
    Source::new("", bytes).text().into()
}
