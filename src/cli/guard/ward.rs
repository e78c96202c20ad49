//! The ward's side: it keeps track of the passes that are running.

use std::fs;
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, ThreadId};
use std::time::Duration;

use super::orders::{INPUT, Orders, PASSES};
use super::probe::Probe;
use crate::cli::platform::{make_private_folder, parent};
use crate::{AnyChain, AnyPass, Header};

/// How often the running passes are looked at.
const TICK: Duration = Duration::from_millis(50);

static ORDERS: OnceLock<Orders> = OnceLock::new();
static RUNNING: Mutex<Vec<Running>> = Mutex::new(Vec::new());

struct Running {
    thread: ThreadId,
    pass: Arc<str>,
    /// It is counted in ticks, so that a process which has been suspended is not late.
    time: Duration,
}

pub fn begin(orders: Orders) {
    let orders = ORDERS.get_or_init(|| orders);
    if orders.notes.is_some() {
        let _ = thread::Builder::new().spawn(|| keep_watch(orders));
    }
}

/// Whether this process may be ended and started again.
pub fn is_ward() -> bool {
    ORDERS.get().is_some()
}

/// Whether this process runs only to see which pass crashes.
pub fn is_dry_run() -> bool {
    ORDERS.get().is_some_and(|orders| orders.is_dry_run)
}

/// Saves what has been read from standard input, for the next ward.
pub fn keep_input(input: &[u8]) {
    if !input.is_empty() && !is_dry_run() {
        note(INPUT, input);
    }
}

/// The same chain, but watched if this is a ward. `header` says which chain it is.
pub fn watched(chain: AnyChain, header: &Header) -> AnyChain {
    let Some(orders) = ORDERS.get() else { return chain };
    chain.wrapping(|pass: &AnyPass| {
        let (name, probe) = (Arc::<str>::from(pass.name()), Probe::of(pass, header, orders));
        pass.wrapped_in(move |given, _, run| {
            probe.iter().try_for_each(|probe| probe.try_on(given))?;
            let _visit = Visit::to(&name);
            run()
        })
    })
}

/// A pass's stay among the running ones, which ends even if it panics.
struct Visit;

impl Visit {
    fn to(pass: &Arc<str>) -> Self {
        let (thread, pass) = (thread::current().id(), pass.clone());
        update(|all| all.push(Running { thread, pass, time: Duration::ZERO }));
        Self
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        let thread = thread::current().id();
        update(|all| all.retain(|running| running.thread != thread));
    }
}

fn update(change: impl FnOnce(&mut Vec<Running>)) {
    let mut all = RUNNING.lock().expect("no thread panics with it");
    change(&mut all);
    if is_dry_run() {
        note(PASSES, String::from_iter(all.iter().flat_map(|it| [&*it.pass, "\n"])).as_bytes());
    }
}

/// Ends the process once a pass is late, or nobody waits for it any more.
fn keep_watch(orders: &Orders) {
    let supervisor = parent();
    while parent() == supervisor {
        thread::sleep(TICK);
        let mut all = RUNNING.lock().expect("no thread panics with it");
        all.iter_mut().for_each(|running| running.time += TICK);
        if let Some(late) = all.iter().find(|running| running.time > orders.timeout + TICK) {
            note(PASSES, late.pass.as_bytes());
            std::process::exit(1);
        }
    }
    let _ = orders.notes.as_ref().map(fs::remove_dir_all);
    std::process::exit(1);
}

/// Replaces a note in one step, since another thread may end the process at any time. If it cannot
/// be written, the supervisor says what it knows without it.
fn note(name: &str, bytes: &[u8]) {
    let Some(folder) = ORDERS.get().and_then(|orders| orders.notes.as_ref()) else { return };
    let draft = folder.join(name).with_extension("draft");
    let _ = make_private_folder(folder);
    let _ = fs::write(&draft, bytes).and_then(|()| fs::rename(draft, folder.join(name)));
}
