//! Asks the system for memory before the work that needs it.
//!
//! An allocation that fails ends the process without a word of advice. That is no rare event, since
//! graders and shared servers cap each process. A reservation that is never touched costs nothing,
//! and may fail safely.

use std::cell::Cell;
use std::hint::black_box;

use crate::Diagnostic;

/// Less than this is not worth asking for.
const SMALL: usize = 4 << 20;

thread_local! {
    /// The size up to which the running program's data is known to have room.
    static GRANTED: Cell<usize> = const { Cell::new(0) };
}

/// Refuses a program unless the system would give `bytes_each` for each of `count` of its parts.
pub fn ensure_room(count: usize, bytes_each: usize) -> Result<(), Diagnostic> {
    let bytes = count.saturating_mul(bytes_each);
    if bytes < SMALL || is_free(bytes) {
        return Ok(());
    }
    let message = format!(
        "this program may need {} MiB more memory, which the system will not give",
        bytes >> 20
    );
    let help = "make it smaller, or raise the cap on memory that `ulimit -v` shows";
    Err(Diagnostic::error("limit", message).help(help))
}

/// Whether a running program's data may come to `bytes`.
#[inline]
pub fn may_grow_to(bytes: usize) -> bool {
    bytes < SMALL || is_granted(bytes)
}

/// It asks anew only when the size has changed much, and then for enough to copy a vector into one
/// of twice its size.
fn is_granted(bytes: usize) -> bool {
    if (GRANTED.get() / 2..=GRANTED.get()).contains(&bytes) {
        return true;
    }
    let is_granted = is_free((bytes / 2).saturating_mul(5));
    GRANTED.set(if is_granted { bytes + bytes / 8 } else { 0 });
    is_granted
}

fn is_free(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_free = probe.try_reserve_exact(bytes).is_ok();
    // The compiler would drop an allocation that nothing uses.
    black_box(probe);
    is_free
}
