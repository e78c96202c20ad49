//! A count of work done, on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::platform;

/// A terminal gets one line that is kept up to date, and a log a new line now and then.
pub struct Progress {
    total: usize,
    what: &'static str,
    is_terminal: bool,
    last_shown: Mutex<Instant>,
}

impl Progress {
    pub fn new(total: usize, what: &'static str) -> Self {
        Self {
            total,
            what,
            is_terminal: io::stderr().is_terminal() && platform::obeys_escapes(),
            last_shown: Mutex::new(Instant::now()),
        }
    }

    pub fn show(&self, done: usize) {
        let (pause, end) = if self.is_terminal { (100, '\r') } else { (5000, '\n') };
        let Ok(mut last_shown) = self.last_shown.try_lock() else { return };
        if last_shown.elapsed() >= Duration::from_millis(pause) {
            *last_shown = Instant::now();
            let _ = write!(io::stderr(), "{done} of {} {}{end}", self.total, self.what);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        const CLEAR_LINE: &str = "\x1b[K";
        if self.is_terminal {
            let _ = write!(io::stderr(), "{CLEAR_LINE}");
        }
    }
}
