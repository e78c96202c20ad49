//! Sees that each object of a chain's program gets its room.
//!
//! Objects that overlap can give the right answer, and so can a test for too little room, until a
//! later pass makes the collector come at another time. So each allocation is verified at once.

use std::fmt::{self, Display};
use std::ops::Range;

use rungs_framework::Name;

use super::decode::is_test_for_room;
use super::memory::Memory;
use super::tag::Tag;
use super::value::Taint;
use super::{Global, Program, Routine};

/// What is known of a program's allocations.
pub struct Allocations {
    /// What it took last, until that has been held to its header.
    newest: Range<u64>,
    /// The address up to which it has made sure of room. There is none if it has ways to do so that
    /// the machine cannot follow.
    sure: Option<u64>,
}

#[derive(Clone, Copy)]
pub enum Fault {
    OddStep(i64),
    Unsure(i64),
    ShortStep { step: u64, size: u64 },
}

impl Allocations {
    pub fn of(program: &Program) -> Self {
        let mut others = program.code().filter(|&(it, _)| !is_test_for_room(it));
        // One that makes its own heap may know that it is large enough.
        let ways = [Global::FromspaceEnd.word(), Routine::Initialize.word()].map(Name::from);
        let has_other_ways = others.any(|(it, _)| it.labels().any(|label| ways.contains(&label)));
        Self { newest: 0..0, sure: (!has_other_ways).then_some(0) }
    }

    /// Notes that a test has found room up to an address.
    pub fn make_sure_of(&mut self, end: u64) {
        self.sure = self.sure.map(|sure| sure.max(end));
    }

    /// Notes that a collection has left room up to an address, in another space.
    pub fn start_anew(&mut self, end: u64) {
        self.sure = self.sure.and(Some(end));
    }

    /// Notes that `free_ptr` has moved. The new header is yet to come, but the one before is there.
    #[inline(always)]
    pub fn note(&mut self, taken: Range<u64>, memory: &Memory) -> Result<(), Fault> {
        self.verify_newest(memory)?;
        let step = taken.end.wrapping_sub(taken.start) as i64;
        if step < 0 || step % 8 != 0 {
            return Err(Fault::OddStep(step));
        }
        if step > 0 && self.sure.is_some_and(|sure| sure < taken.end) {
            return Err(Fault::Unsure(step));
        }
        self.newest = taken;
        Ok(())
    }

    /// Holds the object that was allocated last to its header, if it has one by now.
    #[inline(always)]
    pub fn verify_newest(&mut self, memory: &Memory) -> Result<(), Fault> {
        let Range { start, end } = std::mem::take(&mut self.newest);
        let header = memory.load(start).filter(|it| start < end && it.taint == Taint::NONE);
        match header.map(|it| 8 * (1 + Tag(it.bits).length())) {
            Some(size) if size > end - start => Err(Fault::ShortStep { step: end - start, size }),
            _ => Ok(()),
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OddStep(step) => write!(f, "`free_ptr` moves by {step} bytes"),
            Self::Unsure(step) => {
                write!(f, "an allocation of {step} bytes has not made sure of its room")
            }
            Self::ShortStep { step, size } => {
                write!(f, "`free_ptr` has moved by {step} bytes for an object of {size}")
            }
        }
    }
}
