//! Recursion that is as deep as a program is long.

use std::cell::Cell;

const RESERVE: usize = 256 << 10;
const PIECE: usize = 8 << 20;
/// No real program needs this much, so what does is a pass that recurses without end.
const MOST_PIECES: usize = (1 << 30) / PIECE;

thread_local! {
    static PIECES: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`, on a new piece of stack if this one is nearly used up.
///
/// A flat `1 + 1 + …` is a tree as deep as it is long, so a function that recurses over a tree by
/// hand calls this at each level. The methods of a [`macro@crate::pass`] do so already.
///
/// # Panics
/// Once the pieces add up to 1 GiB.
#[inline]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    if has_room() {
        return work();
    }
    let mut result = None;
    on_new_piece(Box::new(|| result = Some(work())));
    result.expect("the work is done")
}

fn has_room() -> bool {
    matches!(stacker::remaining_stack(), Some(RESERVE..))
}

/// The box lets all callers share this code.
#[cold]
fn on_new_piece(work: Box<dyn FnOnce() + '_>) {
    let _piece = Piece::take();
    stacker::grow(PIECE, work)
}

/// Whether [`deep`] is on its last piece. Recursion over the user's text must then give up.
pub fn is_nearly_spent() -> bool {
    PIECES.get() >= MOST_PIECES
}

struct Piece;

impl Piece {
    fn take() -> Self {
        // While a panic unwinds, dropping a deep tree must not cause a second one.
        let may_grow = PIECES.get() < MOST_PIECES || std::thread::panicking();
        assert!(may_grow, "the recursion does not end");
        PIECES.set(PIECES.get() + 1);
        Self
    }
}

impl Drop for Piece {
    fn drop(&mut self) {
        PIECES.set(PIECES.get() - 1);
    }
}
