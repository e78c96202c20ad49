//! The marks that are finished, so that a second run marks only what is new or has changed.

use std::collections::HashMap;
use std::fs::{self, File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::sheet::{Marks, Score};
use crate::Diagnostic;

/// One line for each marked submission.
type Line = (u64, Vec<(f64, String, String)>, Vec<String>);

/// Marks are kept under a hash of all that they depend on.
pub struct Journal {
    path: PathBuf,
    file: File,
    kept: HashMap<u64, Marks>,
}

impl Journal {
    /// A line that an interruption has cut short is passed over.
    pub fn open(path: &Path, is_trusted: bool) -> Result<Self, Diagnostic> {
        let text = fs::read(path).ok().filter(|_| is_trusted).unwrap_or_default();
        let marks = |(key, scores, flags): Line| {
            let score = |(points, summary, details)| Score { points, summary, details };
            (key, Marks { scores: scores.into_iter().map(score).collect(), flags })
        };
        let kept =
            text.split(|&it| it == b'\n').flat_map(serde_json::from_slice).map(marks).collect();
        let file = OpenOptions::new().create(true).append(true).open(path);
        let file = file.map_err(|error| Diagnostic::io("write", path, &error))?;
        Ok(Self { path: path.to_owned(), file, kept })
    }

    pub fn get(&self, key: u64) -> Option<&Marks> {
        self.kept.get(&key)
    }

    pub fn add(&mut self, key: u64, Marks { scores, flags }: Marks) -> Result<(), Diagnostic> {
        let scores = scores.into_iter().map(|it| (it.points, it.summary, it.details)).collect();
        let line: Line = (key, scores, flags);
        let written = self.file.write_all(format!("\n{}", serde_json::json!(line)).as_bytes());
        written.map_err(|error| Diagnostic::io("write", &self.path, &error))
    }
}
