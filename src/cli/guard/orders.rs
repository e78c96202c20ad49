//! What a ward is told, and how it answers.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use serde_json::json;

use crate::cli::process::ORDERS;

/// The notes that a ward may leave: the passes that were running at its end, one a line, and the
/// input that it has read.
pub const PASSES: &str = "passes";
pub const INPUT: &str = "input";

#[derive(Clone)]
pub struct Orders {
    /// How long a pass may take.
    pub timeout: Duration,
    /// The folder to make for any notes. A ward that is watched in another way has none.
    pub notes: Option<PathBuf>,
    pub suspects: Vec<Suspect>,
    /// Whether the command tries many programs, and not only the one on which a pass has hung.
    pub is_search: bool,
    /// Whether to note each pass as it starts and ends, which takes time.
    pub is_dry_run: bool,
}

/// A pass that was running when an earlier ward came to a bad end.
#[derive(Clone, PartialEq)]
pub struct Suspect {
    pub pass: String,
    pub has_hung: bool,
}

impl Orders {
    pub fn new(timeout: Duration) -> Self {
        Self { timeout, notes: None, suspects: Vec::new(), is_search: false, is_dry_run: false }
    }

    pub fn give(&self, ward: &mut Command) {
        let Self { timeout, notes, suspects, is_search, is_dry_run } = self;
        let notes = notes.as_ref().map(|notes| notes.to_string_lossy());
        let suspects = Vec::from_iter(suspects.iter().map(|it| (&it.pass, it.has_hung)));
        ward.env(ORDERS, json!([timeout, notes, suspects, is_search, is_dry_run]).to_string());
    }

    /// Those that this process has been given.
    pub fn received() -> Option<Self> {
        let (timeout, notes, suspects, is_search, is_dry_run): (_, _, Vec<_>, _, _) =
            serde_json::from_str(&std::env::var(ORDERS).ok()?).ok()?;
        let suspects = suspects.into_iter().map(|(pass, has_hung)| Suspect { pass, has_hung });
        Some(Self { timeout, notes, suspects: suspects.collect(), is_search, is_dry_run })
    }
}
