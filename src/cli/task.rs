//! What a handout asks for, as its `Cargo.toml` says it.
//!
//! ```toml
//! [[package.metadata.rungs.task]]
//! pass = "select"
//! files = ["src/select.rs"]
//! flags = ["--target", "tm"]
//! standard = "rungs_targets::tm::select"
//! ```

use std::path::{Component, Path};

use toml_edit::{DocumentMut, Item, Table, Value};

use crate::{Diagnostic, Source, file};

/// One pass that students write.
pub struct Task {
    pub pass: String,
    /// The files that are theirs. The first is the pass's module.
    pub files: Vec<String>,
    /// The flags under which it is tested and fuzzed.
    pub flags: Vec<String>,
    /// The module of the standard pass, if it stands in place of one.
    pub standard: Option<String>,
}

/// Reads the `Cargo.toml` of a crate.
pub fn manifest(folder: &Path) -> Result<DocumentMut, Diagnostic> {
    let path = folder.join("Cargo.toml");
    Source::new("", file::read(&path)?).text().parse().map_err(|error: toml_edit::TomlError| {
        Diagnostic::error("syntax", format!("in `{}`, {}", path.display(), error.message()))
    })
}

impl Task {
    pub fn all_in(manifest: &DocumentMut) -> Result<Vec<Self>, Diagnostic> {
        let path = ["package", "metadata", "rungs", "task"];
        let tasks = path.iter().try_fold(manifest.as_item(), |table, key| table.get(key));
        let tables = tasks.and_then(Item::as_array_of_tables).into_iter().flatten();
        tables.map(Self::read).collect::<Option<_>>().ok_or_else(|| {
            Diagnostic::error("syntax", "a task in Cargo.toml needs a `pass`, and `files` in `src`")
        })
    }

    fn read(table: &Table) -> Option<Self> {
        let text = |key| table.get(key)?.as_str().map(str::to_owned);
        let texts = |key| match table.get(key) {
            Some(list) => list.as_array()?.iter().map(|it| Some(it.as_str()?.to_owned())).collect(),
            None => Some(Vec::new()),
        };
        let is_inside = |file: &String| {
            let mut parts = Path::new(file).components();
            file.starts_with("src/") && parts.all(|part| matches!(part, Component::Normal(_)))
        };
        let files = texts("files").filter(|all| !all.is_empty() && all.iter().all(is_inside))?;
        Some(Self {
            pass: text("pass")?,
            files,
            flags: texts("flags")?,
            standard: text("standard"),
        })
    }

    /// Its table, for the end of a manifest.
    pub fn table(&self) -> String {
        let Self { pass, files, flags, standard } = self;
        let standard =
            standard.iter().map(|module| format!("standard = {}\n", Value::from(module)));
        format!(
            "\n[[package.metadata.rungs.task]]\npass = {}\nfiles = {}\nflags = {}\n{}",
            Value::from(pass),
            Value::from_iter(files),
            Value::from_iter(flags),
            standard.collect::<String>(),
        )
    }

    /// The name of its module.
    pub fn module(&self) -> &str {
        let file = self.files[0].trim_end_matches(".rs").trim_end_matches("/mod");
        file.rsplit('/').next().unwrap_or(file)
    }

    /// What its cases' folder and its column of marks are called. That is the pass's name, unless
    /// an earlier task has the same.
    pub fn title(&self, earlier: &[Self]) -> String {
        let is_taken = earlier.iter().any(|other| other.pass == self.pass);
        if is_taken { self.module().replace('_', "-") } else { self.pass.clone() }
    }
}
