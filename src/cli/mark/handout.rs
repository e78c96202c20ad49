//! A clean copy of the handout, in which one submission after another is built.

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use serde_json::Value;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, value};

use super::tree::{self, Files};
use crate::Diagnostic;
use crate::cli::arguments::NO_LIMIT;
use crate::cli::task::{self, Task};
use crate::cli::{files, process};

/// The copy's program. Under the handout's own name it would take the place of the teacher's build.
const PROGRAM: &str = "submission";
/// What rustc gets for a student's crate, once the library has been built.
const BUILD_LIMIT: Duration = Duration::from_secs(120);

pub struct Handout {
    pub tasks: Vec<Task>,
    /// All that a build of it reads.
    pub files: Files,
    /// Cargo's folder. It is the handout's own, so what the teacher has built is not built again.
    target: PathBuf,
    /// Cargo builds one crate at a time in a folder, and so the submissions take turns.
    turn: Mutex<()>,
    /// Keeps a second `mark` out of the copy.
    _lock: File,
}

/// A built program, which is removed when this is dropped.
pub struct Built(pub PathBuf);

impl Handout {
    pub fn open(folder: &Path) -> Result<Self, Diagnostic> {
        let manifest = task::manifest(folder)?;
        let tasks = Task::all_in(&manifest)?;
        if tasks.is_empty() {
            let message = format!("`{}` does not say what students write", folder.display());
            let help = "`rungs new` says so in Cargo.toml, under [[package.metadata.rungs.task]], \
                        with a `pass` and its `files`";
            return Err(Diagnostic::error("io", message).help(help));
        }
        let folder = path::absolute(folder).map_err(|it| Diagnostic::io("read", folder, &it))?;
        let is_built = |path: &str| {
            !path.contains('/') || path.starts_with("src/") || path.starts_with(".cargo/")
        };
        let mut files = tree::read(&folder, is_built)?;
        files.insert("Cargo.toml".to_owned(), moved(manifest, &folder).into());
        if let Some(lost) =
            tasks.iter().flat_map(|it| &it.files).find(|it| !files.contains_key(*it))
        {
            return Err(Diagnostic::error("io", format!("the handout has no `{lost}`")));
        }

        let target = std::env::var_os("CARGO_TARGET_DIR").and_then(|it| path::absolute(it).ok());
        let target = target.unwrap_or_else(|| folder.join("target"));
        let help = "set CARGO_TARGET_DIR to a folder that you can write in";
        files::make_folder(&target).map_err(|error| error.help(help))?;
        let path = target.join("marking.lock");
        let lock = File::create(&path).and_then(|lock| lock.lock().map(|()| lock));
        let _lock = lock.map_err(|error| Diagnostic::io("write", &path, &error).help(help))?;
        let _ = fs::remove_dir_all(target.join("marking"));
        Ok(Self { tasks, files, target, turn: Mutex::new(()), _lock })
    }

    /// Builds the library, and the handout as it is.
    pub fn build_first(&self) -> Result<Built, Diagnostic> {
        tree::write(&self.target.join("marking"), &self.files)?;
        self.cargo("handout", NO_LIMIT)?.map_err(|errors| {
            Diagnostic::error("io", format!("the handout does not build:\n{errors}"))
        })
    }

    /// Builds the handout with these files in place of its own, or gives rustc's errors.
    pub fn build(&self, name: &str, own: &Files) -> Result<Result<Built, String>, Diagnostic> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        let (copy, mut sources) = (self.target.join("marking"), self.files.clone());
        sources.retain(|path, _| path.starts_with("src/"));
        sources.extend(own.clone());
        let _ = fs::remove_dir_all(copy.join("src"));
        tree::write(&copy, &sources)?;
        self.cargo(name, BUILD_LIMIT)
    }

    fn cargo(&self, name: &str, limit: Duration) -> Result<Result<Built, String>, Diagnostic> {
        let copy = self.target.join("marking");
        let mut cargo = Command::new("cargo");
        cargo.args([
            "build",
            "--quiet",
            "--message-format=json",
            "--color=never",
            "--bin",
            PROGRAM,
        ]);
        cargo.current_dir(&copy).env("CARGO_TARGET_DIR", &self.target);
        let ended = process::filter(&mut cargo, Vec::new(), limit)
            .map_err(|error| Diagnostic::io("run", "cargo".as_ref(), &error))?;

        let messages = json_lines(&ended.output);
        let program = messages.iter().find_map(|message| message["executable"].as_str());
        if let Some(program) = program.filter(|_| ended.failure.is_none()) {
            let kept = copy.join(name).with_extension(std::env::consts::EXE_EXTENSION);
            fs::rename(program, &kept).map_err(|error| Diagnostic::io("write", &kept, &error))?;
            return Ok(Ok(Built(kept)));
        }
        let errors = messages.iter().map(|it| &it["message"]).filter(|it| it["level"] == "error");
        let errors: String = errors.filter_map(|error| error["rendered"].as_str()).collect();
        let failure = ended.failure.unwrap_or_default();
        Ok(Err(if errors.is_empty() {
            format!("cargo {failure}\n{}", ended.remarks)
        } else {
            errors
        }))
    }
}

impl Drop for Built {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// The lines of some output that are JSON objects. A student's code may have printed others.
pub fn json_lines(output: &[u8]) -> Vec<Value> {
    let lines = output.split(|&byte| byte == b'\n');
    lines.flat_map(serde_json::from_slice).filter(Value::is_object).collect()
}

/// A manifest for a copy of the crate in `folder` that stands somewhere else.
fn moved(mut manifest: DocumentMut, folder: &Path) -> String {
    let dependencies = manifest.get_mut("dependencies").and_then(Item::as_table_like_mut);
    for (_, dependency) in dependencies.into_iter().flat_map(|all| all.iter_mut()) {
        if let Some(path) = dependency.get("path").and_then(Item::as_str) {
            dependency["path"] = value(folder.join(path).to_string_lossy().as_ref());
        }
    }
    manifest.retain(|key, _| !["bench", "dev-dependencies", "example", "test"].contains(&key));
    let program = Table::from_iter([("name", PROGRAM), ("path", "src/main.rs")]);
    manifest["bin"] = ArrayOfTables::from_iter([program]).into();
    manifest.entry("workspace").or_insert(Table::new().into());
    manifest.to_string()
}
