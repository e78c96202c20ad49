//! Drives the command as a user does, in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Saves `text` as `file`, and runs `rungs VERB file FLAGS…`, given as `"VERB FLAGS…"`.
pub fn rungs(command: &str, file: &str, text: impl AsRef<[u8]>, input: &str) -> Ran {
    let (verb, flags) = command.split_once(' ').unwrap_or((command, ""));
    Folder::with(file, text).rungs(&format!("{verb} {file} {flags}"), input)
}

/// The output of a program on which every rung of every target agrees.
#[track_caller]
pub fn output(file: &str, text: &str, input: &str) -> String {
    rungs("check --target all", file, text, input).expect(0);
    rungs("run", file, text, input).expect(0).stdout
}

/// The messages with which a file is refused.
#[track_caller]
pub fn refusal(file: &str, text: impl AsRef<[u8]>) -> String {
    rungs("run", file, text, "").expect(1).stderr
}

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Folder {
    pub fn with(file: &str, text: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write(file, text);
        folder
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn write(&self, file: &str, text: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), text).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    /// Runs the command with arguments that hold no spaces.
    pub fn rungs(&self, arguments: &str, input: &str) -> Ran {
        self.rungs_with(&arguments.split_whitespace().collect::<Vec<_>>(), input)
    }

    pub fn rungs_with(&self, arguments: &[&str], input: &str) -> Ran {
        let mut child = Command::new(env!("CARGO_BIN_EXE_rungs"))
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The program need not read all of its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let done = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let status = done.status.code().expect("the command was killed");
        Ran { status, stdout: text(&done.stdout), stderr: text(&done.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// The `KIND` of the first `error[KIND]`.
    pub fn error(&self) -> Option<&str> {
        Some(self.stderr.split_once("error[")?.1.split_once(']')?.0)
    }
}
