//! Runs a program in slices, so that a terminal sees its output at once, and Ctrl-C loses none.

use std::io::{self, IsTerminal, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::process::in_background;
use crate::{Exhausted, Io, Machine, Run, Stop, Word};

/// The steps of one slice. One step on unbounded integers may take a long time.
const SLICE: u64 = 1 << 20;
const UNBOUNDED_SLICE: u64 = 1 << 10;
/// How often a wait for the keyboard looks for an interrupt.
const PATIENCE: Duration = Duration::from_millis(50);

/// Holds back the signals that ask a process to end.
#[derive(Clone, Default)]
pub struct Interrupt {
    /// The signal that has come, or 0.
    signal: Arc<AtomicUsize>,
    /// While the program waits for a pipe, all of its output is out, and a signal ends it at once.
    is_waiting: Arc<AtomicBool>,
}

impl Interrupt {
    /// From now on, a signal waits for [`Self::obey`].
    pub fn catch(&self) {
        for signal in [SIGINT, SIGTERM] {
            // If this fails, the signal ends the command, as it does any other.
            let _ = flag::register_usize(signal, self.signal.clone(), signal as usize)
                .and_then(|_| flag::register_conditional_default(signal, self.is_waiting.clone()));
        }
    }

    pub fn has_come(&self) -> bool {
        self.signal.load(SeqCst) != 0
    }

    /// Ends the process by the signal that has come, if one has, so that a shell knows why.
    pub fn obey(&self) {
        self.is_waiting.store(true, SeqCst);
        if self.has_come() {
            let _ = low_level::emulate_default_handler(self.signal.load(SeqCst) as i32);
        }
    }

    /// As [`crate::execute`], but an interrupt ends the run as if its steps had run out.
    pub fn execute(
        &self,
        machine: &mut dyn Machine,
        io: &mut Io,
        max_steps: u64,
        word: Word,
    ) -> Run {
        let slice = if word == Word::Unbounded { UNBOUNDED_SLICE } else { SLICE };
        let (is_watched, goes_on) = (io::stdout().is_terminal(), Stop::from(Exhausted::Steps));
        let mut run = Run { stop: machine.begin(io).err().unwrap_or(goes_on), steps: 0 };
        while run.stop == goes_on && run.steps < max_steps && !self.has_come() {
            let Run { stop, steps } = machine.run(io, slice.min(max_steps - run.steps));
            let failure = if is_watched { io.flush().err() } else { None };
            run = Run { stop: failure.unwrap_or(stop), steps: run.steps + steps };
        }
        Run { stop: io.flush().err().unwrap_or(run.stop), ..run }
    }
}

/// Standard input, for which an interrupt does not wait.
impl Read for Interrupt {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let interrupted = || io::Error::other("the run was interrupted");
        if !io::stdin().is_terminal() {
            self.is_waiting.store(true, SeqCst);
            let count = if self.has_come() { Err(interrupted()) } else { io::stdin().read(buffer) };
            self.is_waiting.store(false, SeqCst);
            return count;
        }
        let mut typed = vec![0; buffer.len()];
        let line = in_background(move || io::stdin().read(&mut typed).map(|count| (typed, count)));
        while !self.has_come() {
            match line.recv_timeout(PATIENCE) {
                Ok(line) => return line.and_then(|(typed, count)| (&typed[..count]).read(buffer)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Err(interrupted())
    }
}
