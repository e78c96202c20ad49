//! Keeps the roll of the passes that have run, by the modules that define them.
//!
//! That is how marking learns that a student's pass has handed its work to the standard one,
//! however it got hold of that. The roll is the whole process's, so a thread hides nothing.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

static ROLL: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());

/// Notes a pass by the path of its module, or of something in that.
pub fn enter(path: &'static str) {
    ROLL.lock().unwrap_or_else(PoisonError::into_inner).insert(path);
}

/// Gives those that have been noted since the last time.
pub fn take() -> BTreeSet<&'static str> {
    std::mem::take(&mut ROLL.lock().unwrap_or_else(PoisonError::into_inner))
}
