//! Runs commands that may hang, flood their output or leave children behind.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::platform::Family;
pub use super::platform::shell;

/// The variable that holds what a process is told by the one that guards it, and not its children.
pub const ORDERS: &str = "RUNGS_ORDERS";

/// How a command ended.
pub struct Ended {
    pub output: Vec<u8>,
    /// The end of what it said on standard error.
    pub remarks: String,
    /// What went wrong, worded to follow "it".
    pub failure: Option<String>,
}

/// Runs a command with `input` on its standard input.
pub fn filter(command: &mut Command, input: Vec<u8>, timeout: Duration) -> io::Result<Ended> {
    let mut child = Guarded::spawn(command.env_remove(ORDERS))?;
    let most = 16 * input.len() as u64 + (64 << 20);
    let mut stdin = child.process.stdin.take().expect("it is piped");
    // A command need not read all that it is given.
    thread::spawn(move || stdin.write_all(&input));
    let stdout = child.process.stdout.take().expect("it is piped");
    let output = in_background(move || {
        let mut output = Vec::new();
        stdout.take(most).read_to_end(&mut output).map(|_| output)
    });

    let deadline = Instant::now() + timeout;
    let output = output.recv_timeout(timeout).ok().transpose()?;
    let failure = match &output {
        Some(output) if output.len() as u64 == most => Some("prints without end".to_owned()),
        _ => match child.wait_until(deadline)? {
            Some(status) if !status.success() => Some(format!("fails with {status}")),
            Some(_) if output.is_some() => None,
            _ => Some(overdue(timeout)),
        },
    };
    Ok(Ended { output: output.unwrap_or_default(), remarks: child.finish(), failure })
}

/// What is said of something that has outlasted `--timeout`.
pub fn overdue(timeout: Duration) -> String {
    format!("gives no answer in {} s", timeout.as_secs_f64())
}

pub fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(work()));
    receiver
}

/// A process with piped streams, which is killed with all its children when this is dropped.
pub struct Guarded {
    pub process: Child,
    remarks: Receiver<Vec<u8>>,
    family: Family,
}

impl Guarded {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (mut process, family) = Family::found(command)?;
        let stderr = process.stderr.take().expect("it is piped");
        Ok(Self { process, remarks: in_background(|| tail(stderr)), family })
    }

    pub fn wait_until(
        &mut self,
        deadline: Instant,
    ) -> io::Result<Option<std::process::ExitStatus>> {
        loop {
            match self.process.try_wait()? {
                None if Instant::now() < deadline => thread::sleep(Duration::from_micros(200)),
                status => return Ok(status),
            }
        }
    }

    /// Ends it, and gives the end of what it said on standard error.
    pub fn finish(mut self) -> String {
        self.kill();
        String::from_utf8_lossy(
            &self.remarks.recv_timeout(Duration::from_secs(1)).unwrap_or_default(),
        )
        .into_owned()
    }

    fn kill(&mut self) {
        self.family.kill();
        // It may have ended already.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.kill();
    }
}

fn tail(mut stream: impl Read) -> Vec<u8> {
    const KEPT: usize = 16 << 10;
    let (mut kept, mut buffer) = (Vec::new(), [0; 4096]);
    while let Ok(count @ 1..) = stream.read(&mut buffer) {
        kept.extend(&buffer[..count]);
        kept.drain(..kept.len().saturating_sub(KEPT));
    }
    kept
}
