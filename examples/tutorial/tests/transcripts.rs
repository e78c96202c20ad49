//! What the book shows the reader's own compilers printing is what they print.
//!
//! A file in `transcripts/NAME` holds commands that start with `$ `, each followed by its output.
//! They run in `programs`, where `cargo run -q --` stands for the binary `NAME`.
//! `UPDATE_EXPECT=1` rewrites the outputs.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use expect_test::expect_file;

const CRATE: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn every_transcript_is_true() {
    for folder in entries(&Path::new(CRATE).join("transcripts")) {
        let binary =
            Path::new(env!("CARGO_BIN_EXE_double")).with_file_name(folder.file_name().unwrap());
        for file in entries(&folder) {
            let shown = fs::read_to_string(&file).unwrap();
            let commands = shown.lines().filter_map(|line| line.strip_prefix("$ "));
            let fresh = commands.map(|command| format!("$ {command}\n{}", run(command, &binary)));
            expect_file![file].assert_eq(&fresh.collect::<String>());
        }
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn run(command: &str, binary: &Path) -> String {
    let command = command.replace("cargo run -q --", "\"$BINARY\"");
    let done = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("BINARY", binary)
        .current_dir(Path::new(CRATE).join("programs"))
        .stdin(Stdio::null())
        .output();
    // A command that is offered for replay starts with the binary's path.
    let folder = binary.parent().unwrap().to_str().unwrap();
    String::from_utf8(done.unwrap().stdout).unwrap().replace(folder, "target/debug")
}
