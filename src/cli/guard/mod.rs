//! Names a Rust pass that hangs, or that ends the process by overflowing its stack.
//!
//! No thread survives either, so the command runs as a second process, the *ward*. If that comes
//! to a bad end, it is started again with the pass as a *suspect*. A suspect tries each program in
//! a process of its own first, and so fails as any other pass does: it is blamed in the usual
//! words, and the program can be shrunk.
//!
//! While all is well this costs one process, and nothing is written.

mod orders;
mod probe;
mod ward;

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::process::{self, ExitCode, Stdio};

use self::orders::{INPUT, PASSES};
pub use self::orders::{Orders, Suspect};
pub use self::probe::answer;
pub use self::ward::{is_dry_run, is_ward, keep_input, watched};
use super::arguments::{Command, NO_LIMIT};
use super::{Status, platform};
use crate::check::accuse;
use crate::{Compiler, Diagnostic};

/// A ward adds this to its status, so that no other end is taken for its own.
const DONE: u8 = 64;

/// Does a command's `work`, in a ward if it needs one, and gives its status.
pub fn guard(compiler: &Compiler, command: &Command, work: impl Fn() -> Status) -> ExitCode {
    if let Some(orders) = Orders::received() {
        let done = if orders.notes.is_some() { DONE } else { 0 };
        ward::begin(orders);
        return ExitCode::from(done + work() as u8);
    }
    // Where no process can be started, the work is still worth doing.
    let orders = orders_for(command).filter(|_| !compiler.is_standard());
    orders.and_then(|orders| supervise(orders).ok()).unwrap_or_else(|| (work() as u8).into())
}

fn orders_for(command: &Command) -> Option<Orders> {
    let (file, chain) = match command {
        Command::Check(it) => (Some(&it.file), &it.chain),
        Command::Explore(it) => (Some(&it.file), &it.chain),
        Command::Shrink(it) => (Some(&it.file), &it.chain),
        Command::Fuzz(it) => (None, &it.chain),
        Command::Run(it) if it.stop_after.is_some() && !it.trace => (Some(&it.file), &it.chain),
        _ => return None,
    };
    let is_search = matches!(command, Command::Fuzz(_) | Command::Shrink(_));
    let notes = std::env::temp_dir().join(format!("rungs-{:x}", RandomState::new().hash_one(0)));
    // What comes from a pipe cannot be read again.
    let can_repeat = file.is_none_or(|file| file.is_file());
    (can_repeat && chain.timeout < NO_LIMIT).then(|| Orders {
        notes: Some(notes),
        is_search,
        ..Orders::new(chain.timeout)
    })
}

fn supervise(mut orders: Orders) -> io::Result<ExitCode> {
    let notes = orders.notes.clone().expect("a ward has a folder for notes");
    let status = loop {
        let ended = start(&orders)?;
        let code = ended.code().and_then(|code| u8::try_from(code).ok());
        if let Some(status @ 0..=5) = code.and_then(|code| code.checked_sub(DONE)) {
            break status;
        }
        // A ward notes a pass that hangs. To learn which one crashes takes a run that notes them all.
        let has_hung = notes.join(PASSES).exists();
        if !has_hung {
            start(&Orders { is_dry_run: true, ..orders.clone() })?;
        }
        let passes = fs::read_to_string(notes.join(PASSES)).unwrap_or_default();
        let _ = fs::remove_file(notes.join(PASSES));
        let found = passes.lines().map(|pass| Suspect { pass: pass.to_owned(), has_hung });
        let new = Vec::from_iter(found.filter(|suspect| !orders.suspects.contains(suspect)));
        if new.is_empty() {
            break give_up(passes.lines().next(), ended);
        }
        orders.suspects.extend(new);
    };
    let _ = fs::remove_dir_all(notes);
    Ok(status.into())
}

/// Runs this same command again, to its end.
fn start(orders: &Orders) -> io::Result<process::ExitStatus> {
    let mut ward = process::Command::new(std::env::current_exe()?);
    orders.give(ward.args(std::env::args_os().skip(1)));
    if orders.is_dry_run {
        ward.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    }
    if let Some(Ok(kept)) = orders.notes.as_ref().map(|notes| File::open(notes.join(INPUT))) {
        ward.stdin(kept);
    }
    platform::run_as_self(&mut ward)
}

/// Reports an end that no suspect explains.
fn give_up(pass: Option<&str>, ended: process::ExitStatus) -> u8 {
    let message = match pass {
        Some(pass) => accuse(pass, "it hangs or crashes, but not on every run"),
        None => format!("the command ends with {ended}, though no pass is running"),
    };
    Status::from(Diagnostic::error(Diagnostic::PASS, message)) as u8
}
