//! One input for many runs.

use std::io::{self, Read};

/// Remembers what has been read, so that every rung gets the same input.
///
/// It reads only on demand: a program that takes no input never waits for any.
pub struct Replay<'a> {
    source: Box<dyn Read + 'a>,
    recorded: Vec<u8>,
    ended: bool,
    position: usize,
}

impl<'a> Replay<'a> {
    /// Records `source` as the runs ask for it.
    pub fn new(source: impl Read + 'a) -> Self {
        Self { source: Box::new(source), recorded: Vec::new(), ended: false, position: 0 }
    }

    /// What the runs have been given so far.
    pub fn recorded(&self) -> &[u8] {
        &self.recorded
    }

    /// Goes back to the start, for the next run.
    pub fn rewind(&mut self) -> &mut Self {
        self.position = 0;
        self
    }
}

impl Read for Replay<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position == self.recorded.len() && !self.ended && !buffer.is_empty() {
            let count = self.source.read(buffer)?;
            self.ended = count == 0;
            self.recorded.try_reserve(count)?;
            self.recorded.extend(&buffer[..count]);
        }
        let count = (&self.recorded[self.position..]).read(buffer)?;
        self.position += count;
        Ok(count)
    }
}
