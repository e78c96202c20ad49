//! What stands in for the native engine where there is none.

use rungs_framework::{Io, Stop};

use super::Simulator;
use super::decoded::Decoded;

pub(super) struct Engine(Decoded);

impl Engine {
    pub fn new() -> Self {
        Self(Decoded::default())
    }

    pub fn run(&mut self, um: &mut Simulator, io: &mut Io, left: &mut u64) -> Result<(), Stop> {
        self.0.run(um, io, left)
    }
}
