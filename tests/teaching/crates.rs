//! Builds and runs what `rungs new` writes.

use std::path::PathBuf;
use std::process::{Command, Output};
use std::sync::{Mutex, MutexGuard};

use crate::support::{Folder, repository};

/// The crates share one folder of builds, so the tests take turns.
pub fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

/// Gives a crate the same features and versions as all others here, so that rungs is built once.
pub fn share_library(folder: &Folder, name: &str) {
    let path = format!("{name}/Cargo.toml");
    let mut manifest: toml_edit::DocumentMut = folder.read(&path).parse().unwrap();
    manifest["dependencies"]["rungs"]["features"] = r#"["lambda"]"#.parse().unwrap();
    folder.write(&path, manifest.to_string());
    folder.write(&format!("{name}/Cargo.lock"), std::fs::read(repository("Cargo.lock")).unwrap());
}

pub fn command(program: impl Into<PathBuf>, folder: PathBuf) -> Command {
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from);
    let mut command = Command::new(program.into());
    command
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", repository("").join(target).join("student"));
    command
}

pub fn cargo(folder: &Folder, name: &str, arguments: &str) -> Output {
    command("cargo", folder.path(name)).args(arguments.split(' ')).output().unwrap()
}

/// Builds a crate, which must give no warning, and gives its program.
pub fn build(folder: &Folder, name: &str) -> PathBuf {
    share_library(folder, name);
    let built = cargo(folder, name, "build --quiet --message-format=json-render-diagnostics");
    let said = String::from_utf8_lossy(&built.stderr);
    assert!(built.status.success() && said.is_empty(), "{name}:\n{said}");
    let lines = built.stdout.split(|&byte| byte == b'\n');
    let mut messages = lines.flat_map(serde_json::from_slice::<serde_json::Value>);
    messages.find_map(|message| Some(message["executable"].as_str()?.into())).unwrap()
}
