//! Regions of memory, whose pages come into being when they are first touched.
//!
//! An address has three parts:
//!
//! ```text
//! | generation: 17 bits | slot: 14 bits | offset: 32 bits |
//! ```
//!
//! The slot finds the region at once. A region that takes over a slot has a new generation, so an
//! address in the old one never becomes valid again by chance.

use std::ops::Range;

use rungs_framework::{Settings, Stop};

use super::value::{Taint, Value};

/// The address of the first datum. As in a static executable, all of these fit in 32 bits.
pub const DATA: u64 = 0x2000_0000;
pub const PAGE: u64 = 4096;
pub const LARGEST_REGION: u64 = 1 << 31;

const PAGE_WORDS: usize = PAGE as usize / 8;
const SLOTS: usize = 1 << 14;
const GENERATIONS: u64 = 1 << 17;
/// Where a region starts in its slot. An address a little below it still leads to that slot.
const START_IN_SLOT: u64 = 1 << 30;
/// How far beside the runtime's regions a real program can reach without harm, as a rule.
const MARGIN: u64 = 256;

/// The slots of the regions that a program does not map for itself.
pub const IMAGE: usize = 0;
pub const ROOTS: usize = 1;
pub const SPACES: [usize; 2] = [2, 3];
pub const STACK: usize = 4;

/// All that a program can address, but for its code.
pub struct Memory {
    regions: Vec<Region>,
    generation: u64,
    /// How many pages have come into being, and are still there.
    pages: usize,
    settings: Settings,
}

#[derive(Default)]
pub struct Region {
    pub start: u64,
    pub size: u64,
    /// The same as `size`, or 0 once the collector has left the region.
    open: u64,
    /// How many bytes at its start cannot be written.
    read_only: u64,
    /// The first is the page before `start`, which holds the margin.
    pages: Vec<Option<Box<Page>>>,
}

struct Page {
    words: [u64; PAGE_WORDS],
    taints: [Taint; PAGE_WORDS],
}

/// What there is at an address.
#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    Inside,
    ReadOnly,
    /// The margin of a region, or a fence between data.
    Beside,
    /// A space that the collector has left, and whether the old words are still there.
    Stale {
        is_kept: bool,
    },
    Nothing,
}

impl Memory {
    /// A memory with so many bytes of the program's data.
    pub fn new(settings: Settings, (size, read_only): (u64, u64)) -> Self {
        let mut regions: Vec<Region> = (0..=STACK).map(|_| Region::default()).collect();
        regions[IMAGE] = Region { start: DATA, size, open: size, read_only, pages: Vec::new() };
        Self { regions, generation: 1, pages: 0, settings }
    }

    /// The word that holds an address, in the usual case: its page is there, and nothing is amiss.
    #[inline(always)]
    pub fn load(&self, address: u64) -> Option<Value> {
        let region = self.regions.get(slot(address))?;
        let offset = Some(address.wrapping_sub(region.start)).filter(|&it| it < region.open)?;
        let value = region.pages.get(page(offset))?.as_ref()?.get(address);
        (value.taint != Taint::FENCE).then_some(value)
    }

    /// Replaces that word, in the usual case.
    #[inline(always)]
    pub fn store(&mut self, address: u64, value: Value) -> Option<()> {
        let region = self.regions.get_mut(slot(address))?;
        let writable = region.read_only..region.open;
        let offset = Some(address.wrapping_sub(region.start)).filter(|it| writable.contains(it))?;
        let page = region.pages.get_mut(page(offset))?.as_mut()?;
        (page.get(address).taint != Taint::FENCE).then(|| page.set(address, value))
    }

    /// What there is at an address.
    pub fn ground(&self, address: u64) -> Ground {
        let Some(region) = self.region_near(address) else { return Ground::Nothing };
        let (slot, offset) = (slot(address), address.wrapping_sub(region.start));
        let is_inside = offset < region.size;
        let is_beside = region.size > 0 && offset.wrapping_add(MARGIN) < region.size + 2 * MARGIN;
        let was_a_space = SPACES.contains(&slot) && region.start != 0 && generation(address) != 0;
        match slot {
            _ if was_a_space
                && (region.open == 0 || generation(address) != generation(region.start)) =>
            {
                Ground::Stale { is_kept: is_beside }
            }
            IMAGE if is_inside && region.is_fenced(address) => Ground::Beside,
            _ if offset < region.read_only => Ground::ReadOnly,
            _ if is_inside => Ground::Inside,
            ROOTS..=STACK if is_beside => Ground::Beside,
            _ => Ground::Nothing,
        }
    }

    /// Gives the word that holds an address, after putting `new` there if there is one. The address
    /// must have some [`Ground`].
    pub fn touch(&mut self, address: u64, new: Option<Value>) -> Result<Value, Stop> {
        let region = &mut self.regions[slot(address)];
        let index = page(address.wrapping_sub(region.start));
        if index >= region.pages.len() {
            region.pages.resize_with(index + 1, || None);
        }
        let page = match &mut region.pages[index] {
            Some(page) => page,
            absent => {
                self.settings.afford((self.pages + 1) * PAGE as usize)?;
                self.pages += 1;
                let taints = [untouched(address).taint; PAGE_WORDS];
                absent.insert(Box::new(Page { words: [0; PAGE_WORDS], taints }))
            }
        };
        new.into_iter().for_each(|new| page.set(address, new));
        Ok(page.get(address))
    }

    /// Puts a byte of the program's data in its place, which so far holds 0.
    pub fn fill(&mut self, address: u64, byte: u8) -> Result<(), Stop> {
        let bits = self.touch(address, None)?.bits | u64::from(byte) << (address % 8 * 8);
        self.touch(address, Some(bits.into())).map(drop)
    }

    /// Makes some whole words of the program's data unfit for use.
    pub fn fence(&mut self, gap: Range<u64>) -> Result<(), Stop> {
        let fence = Value { bits: 0, taint: Taint::FENCE };
        gap.step_by(8).try_for_each(|address| self.touch(address, Some(fence)).map(drop))
    }

    /// The word that holds an address, for a debugger.
    pub fn peek(&self, address: u64) -> Option<Value> {
        let is_there = matches!(self.ground(address), Ground::Inside | Ground::ReadOnly);
        is_there.then(|| self.load(address).unwrap_or(untouched(address)))
    }

    /// The region in a slot.
    pub fn region(&self, slot: usize) -> &Region {
        &self.regions[slot]
    }

    /// The region in the slot of an address.
    pub fn region_near(&self, address: u64) -> Option<&Region> {
        self.regions.get(slot(address))
    }

    /// A slot for a region of the program's own, if one is left.
    pub fn free_slot(&mut self) -> Option<usize> {
        let free = (STACK + 1..self.regions.len()).find(|&slot| self.regions[slot].size == 0);
        free.or_else(|| {
            let next = Some(self.regions.len()).filter(|&next| next < SLOTS)?;
            self.regions.push(Region::default());
            Some(next)
        })
    }

    /// Puts a new region in a slot, and gives its start.
    pub fn map(&mut self, slot: usize, size: u64) -> u64 {
        self.shrink(slot, 0);
        let start = (self.generation * SLOTS as u64 + slot as u64) << u32::BITS | START_IN_SLOT;
        self.regions[slot] = Region { start, size, open: size, ..Region::default() };
        start
    }

    /// Makes the addresses of the regions to come differ from all that have been.
    pub fn next_generation(&mut self) {
        self.generation = self.generation % (GENERATIONS - 1) + 1;
    }

    /// Makes a region larger.
    pub fn grow(&mut self, slot: usize, size: u64) {
        let region = &mut self.regions[slot];
        (region.size, region.open) = (size, size);
    }

    /// Cuts a region down to a number of bytes that fills its pages.
    pub fn shrink(&mut self, slot: usize, size: u64) {
        let region = &mut self.regions[slot];
        let kept = if size == 0 { 0 } else { page(size).min(region.pages.len()) };
        self.pages -= region.pages.drain(kept..).flatten().count();
        (region.size, region.open) = (size, size);
    }

    /// Notes that the collector has left a space, whose words stay as they are.
    pub fn close(&mut self, slot: usize) {
        self.regions[slot].open = 0;
    }
}

impl Region {
    pub fn end(&self) -> u64 {
        self.start + self.size
    }

    pub fn contains(&self, address: u64) -> bool {
        (self.start..self.end()).contains(&address)
    }

    fn is_fenced(&self, address: u64) -> bool {
        let page = self.pages.get(page(address - self.start)).and_then(Option::as_ref);
        page.is_some_and(|page| page.get(address).taint == Taint::FENCE)
    }
}

impl Page {
    #[inline(always)]
    fn get(&self, address: u64) -> Value {
        let index = (address % PAGE / 8) as usize;
        Value { bits: self.words[index], taint: self.taints[index] }
    }

    #[inline(always)]
    fn set(&mut self, address: u64, value: Value) {
        let index = (address % PAGE / 8) as usize;
        (self.words[index], self.taints[index]) = (value.bits, value.taint);
    }
}

#[inline(always)]
pub fn slot(address: u64) -> usize {
    (address >> u32::BITS) as usize % SLOTS
}

fn generation(address: u64) -> u64 {
    (address >> u32::BITS) / SLOTS as u64
}

#[inline(always)]
fn page(offset: u64) -> usize {
    (offset.wrapping_add(PAGE) / PAGE) as usize
}

/// Linux promises zeros in what it maps. Nobody promises anything of a stack or a heap.
fn untouched(address: u64) -> Value {
    if matches!(slot(address), ROOTS..=STACK) { Value::UNSET } else { 0.into() }
}
