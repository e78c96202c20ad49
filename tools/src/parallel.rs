//! Work that every core takes a share of.

use std::num::NonZero;
use std::thread;

const STACK_BYTES: usize = 16 << 20;

/// Runs `work` once on each core.
pub fn in_parallel(work: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..thread::available_parallelism().map_or(1, NonZero::get) {
            // If there is no room for another thread, the others do its share.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work);
        }
        work();
    });
}
