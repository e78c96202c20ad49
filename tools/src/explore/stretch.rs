//! Which steps of a run are recorded, and the way to the first of them.

use super::fields::{Field, fields};
use crate::stepper::Stepper;

/// The bytes of state that a run may show for each step that it may record.
const BYTES_A_STEP: usize = 1 << 12;
/// A state that is larger than this at the end of a run, arrays aside, is too much for a page.
const LARGEST_END: usize = 1 << 16;

/// Which stretch of a run to record.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub steps: usize,
    pub holds: Event,
}

/// What a stretch must include.
#[derive(Clone, Copy, PartialEq)]
pub enum Event {
    Start,
    /// The first byte of the output that differs from another run's.
    Parting(usize),
    End,
}

impl Stretch {
    /// The bytes of state that the whole stretch may show.
    pub fn room(self) -> usize {
        self.steps.saturating_mul(BYTES_A_STEP)
    }

    /// Takes the stepper to where the stretch starts, and gives what has been printed by then.
    /// If the end cannot be had, the stretch becomes that at the start.
    pub fn skip_lead_in(&mut self, stepper: &mut Stepper) -> Vec<u8> {
        match self.holds {
            Event::Start => Vec::new(),
            Event::Parting(byte) => self.skip_towards(byte, stepper),
            Event::End => self.skip_to_last_steps(stepper),
        }
    }

    /// It goes in strides of half a stretch, and then takes the last two back.
    fn skip_towards(self, byte: usize, stepper: &mut Stepper) -> Vec<u8> {
        let stride = (self.steps as u64 / 2).max(1);
        let (mut output, mut starts) = (Vec::new(), [(0, 0); 2]);
        while output.len() <= byte && stepper.stop().is_none() {
            let start = stepper.moves();
            starts = [starts[1], (start, output.len())];
            stepper.advance(&mut output, |stepper| stepper.moves() - start == stride);
        }
        let [(moves, printed), _] = starts;
        stepper.rewind(moves);
        output.truncate(printed);
        output
    }

    fn skip_to_last_steps(&mut self, stepper: &mut Stepper) -> Vec<u8> {
        let (mut output, mut last_output) = (Vec::new(), Vec::new());
        stepper.advance(&mut output, |_| false);
        let fields = fields(stepper);
        let cost: usize = fields.iter().map(Field::cost).sum();
        let texts = fields.iter().filter(|field| matches!(field, Field::Text(_)));
        let mut start = stepper.moves().saturating_sub(self.steps.min(self.room() / cost) as u64);
        if texts.map(Field::cost).sum::<usize>() > LARGEST_END {
            (start, self.holds) = (0, Event::Start);
        }
        stepper.rewind(start);
        stepper.advance(&mut last_output, |_| false);
        stepper.rewind(start);
        output.truncate(output.len() - last_output.len());
        output
    }
}
