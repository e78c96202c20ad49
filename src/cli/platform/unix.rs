//! Linux and macOS.

use std::fs::DirBuilder;
use std::io::{self, Write};
use std::os::unix::fs::DirBuilderExt;
use std::os::unix::process::CommandExt;
pub use std::os::unix::process::parent_id as parent;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use nix::sys::resource::{Resource, UsageWho, getrusage, setrlimit};

/// Whether a terminal can be sent bytes that are not UTF-8.
pub const CONSOLE_TAKES_BYTES: bool = true;

/// Whether a terminal obeys the codes for colour and for the cursor.
pub fn obeys_escapes() -> bool {
    true
}

/// The command that has the shell run a line.
pub fn shell(line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line]);
    command
}

/// A process and all that it starts. None of them outlives this one.
pub struct Family {
    /// It leads the process group, and kills that when its input closes. So nothing is left
    /// running even if rungs itself is killed.
    watchdog: Child,
}

impl Family {
    pub fn found(command: &mut Command) -> io::Result<(Child, Self)> {
        let mut watchdog = shell("read line; kill -s KILL 0");
        watchdog.process_group(0).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let family = Self { watchdog: watchdog.spawn()? };
        Ok((command.process_group(family.watchdog.id() as i32).spawn()?, family))
    }

    pub fn kill(&mut self) {
        // Waiting for the watchdog closes its input.
        let _ = self.watchdog.wait();
    }
}

/// Runs a second copy of this command to its end, under the same name and on the same terminal.
/// If this one is killed, the copy sees its [`parent`] change.
pub fn run_as_self(copy: &mut Command) -> io::Result<ExitStatus> {
    copy.arg0(std::env::args_os().next().unwrap_or_default()).status()
}

/// Holds this process to `bytes` of memory, and lets it leave no core dump.
pub fn limit_memory(bytes: usize) {
    let limit = |resource, most: usize| setrlimit(resource, most as _, most as _);
    let _ = limit(Resource::RLIMIT_CORE, 0);
    // Only Linux counts mapped memory as data. macOS refuses the limit, or takes no notice of it.
    if cfg!(target_os = "linux") && limit(Resource::RLIMIT_DATA, bytes).is_ok() {
        return;
    }
    let _ = thread::Builder::new().spawn(move || {
        while peak_memory() <= bytes {
            thread::sleep(Duration::from_millis(20));
        }
        let _ = writeln!(io::stderr(), "it takes over {} MiB of memory", bytes >> 20);
        std::process::exit(1)
    });
}

/// The most bytes that this process has held at once.
fn peak_memory() -> usize {
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    getrusage(UsageWho::RUSAGE_SELF).map_or(0, |usage| usage.max_rss() as usize * unit)
}

/// Makes a folder among the temporary files that no other user can read.
pub fn make_private_folder(folder: &Path) -> io::Result<()> {
    DirBuilder::new().mode(0o700).create(folder)
}

/// The path that stands after `file://`.
pub fn path_in_url(rest: &str) -> &str {
    rest
}

#[test]
fn peak_memory_is_in_bytes() {
    const HELD: usize = 32 << 20;
    let _held = std::hint::black_box(vec![1_u8; HELD]);
    assert!((HELD..HELD * 1024).contains(&peak_memory()));
}
