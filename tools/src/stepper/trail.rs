//! Tells when a run comes to a new line of the source.

/// For each open call, the line of source that it is in.
#[derive(Clone, Default)]
pub struct Trail(Vec<Option<Visit>>);

/// A stay on one line of source. Places in the code are addresses, or lines of the listing.
#[derive(Clone, Copy)]
struct Visit {
    line: u32,
    first_place: usize,
    last_place: usize,
}

impl Trail {
    /// Notes that the code at `place` comes next, and says whether that starts its `line`.
    ///
    /// To come back from a call does not start a line. To go round a loop within it does.
    pub fn starts_line(&mut self, depth: usize, line: u32, place: usize) -> bool {
        self.0.resize(depth + 1, None);
        let new = Visit { line, first_place: place, last_place: place };
        let Some(old) = self.0[depth].replace(new).filter(|old| old.line == line) else {
            return true;
        };
        self.0[depth] = Some(Visit { first_place: old.first_place.min(place), ..new });
        (old.first_place..old.last_place).contains(&place)
    }
}
