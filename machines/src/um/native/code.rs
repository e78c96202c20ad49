//! All the native code for one program, and what is known of each of the program's words.

use std::io;

use super::host::{self, Pages};
use super::linkage::{self, Context, Reason};
use crate::um::Simulator;

/// The most bytes of native code. When they are used up, the engine starts afresh.
const ROOM: usize = 32 << 20;

/// In a longer program, a word's offset in bytes would not fit into an x86-64 instruction.
pub const MOST_WORDS: u32 = 1 << 28;

/// The entry of a word that no trace holds. Native code may amend only these.
const UNTOUCHED: u32 = linkage::NO_CODE[0];
/// The entry of a word that some trace holds, and none starts at.
const COVERED: u32 = linkage::NO_CODE[1];

pub struct Code {
    pages: Pages,
    /// For each word, the offset in `pages` to go to when the program reaches it.
    entries: Vec<u32>,
    /// For each word, how often the interpreter has started there.
    heat: Vec<u8>,
    /// The words that change so often that no trace may hold them.
    restless: Vec<bool>,
    traces: u64,
}

impl Code {
    /// No code yet, for a program of so many words.
    pub fn new(words: usize, restless: impl Iterator<Item = u32>) -> io::Result<Self> {
        if words >= MOST_WORDS as usize || !host::lays_out_boxes_as_expected() {
            return Err(io::ErrorKind::Unsupported.into());
        }
        let mut pages = Pages::reserve(ROOM)?;
        pages.append(&linkage::gates())?;
        // `vec!` would abort if the host refused. It is still used, since it touches no page.
        Vec::<u64>::new().try_reserve_exact(words)?;
        let (entries, heat) = (vec![UNTOUCHED; words], vec![0; words]);
        let mut code = Self { pages, entries, heat, restless: vec![false; words], traces: 0 };
        restless.for_each(|address| code.restless[address as usize] = true);
        Ok(code)
    }

    /// Runs the trace that starts at the program counter, if any does, and those that it leads to.
    #[inline]
    pub fn run(&self, um: &mut Simulator, left: &mut u64) -> Option<Reason> {
        let entry = self.entry(um.pc)?;
        assert_eq!(um.program.len(), self.entries.len(), "the code is for another program");
        let mut context = Context::of(um, &self.entries, *left);
        self.pages.enter(entry, &mut context);
        Some(context.give_back(um, left))
    }

    /// The offset at which the next trace's code will stand.
    pub fn end(&self) -> u32 {
        self.pages.end()
    }

    /// Adds the code of a trace, and makes it the way on from the address `start`.
    pub fn add(&mut self, start: u32, bytes: &[u8]) -> io::Result<()> {
        let origin = self.end();
        self.pages.append(bytes)?;
        self.entries[start as usize] = origin;
        self.traces += 1;
        Ok(())
    }

    /// Where the trace that starts at an address has its code.
    #[inline]
    pub fn entry(&self, address: u32) -> Option<u32> {
        self.entries.get(address as usize).copied().filter(|&entry| entry > COVERED)
    }

    /// Whether amending a word would leave the code out of date.
    #[inline]
    pub fn covers(&self, address: u32) -> bool {
        self.entries[address as usize] != UNTOUCHED
    }

    /// Notes that a trace holds a word.
    pub fn cover(&mut self, address: u32) {
        let entry = &mut self.entries[address as usize];
        *entry = COVERED.max(*entry);
    }

    /// Counts one more start at an address, and gives the count.
    #[inline]
    pub fn heat_up(&mut self, address: u32) -> u8 {
        self.heat.get_mut(address as usize).map_or(0, |heat| {
            *heat = heat.saturating_add(1);
            *heat
        })
    }

    pub fn is_restless(&self, address: u32) -> bool {
        self.restless.get(address as usize) == Some(&true)
    }

    /// Promises that no trace will hold a word, unless one does already. Code can then amend it
    /// with no check.
    pub fn set_aside(&mut self, address: u32) -> bool {
        let is_free = !self.covers(address);
        self.restless[address as usize] |= is_free;
        is_free
    }

    /// The length of the program.
    pub fn words(&self) -> u32 {
        self.entries.len() as u32
    }

    pub fn traces(&self) -> u64 {
        self.traces
    }
}
