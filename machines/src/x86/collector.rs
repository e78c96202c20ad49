//! The built-in collector: Cheney's, which copies what is live from one space to the other.

use rungs_framework::{Exhausted, Stop, Trap};

use super::breach::Breach;
use super::memory::{Ground, IMAGE, LARGEST_REGION, SPACES};
use super::processor::{Manner, Processor};
use super::tag::{Tag, pointee};
use super::value::Taint;
use super::{Global, Size};

/// So many bytes are copied in a moment.
const LITTLE_WORK: u64 = 1 << 24;

/// A collection that is under way.
struct Copying {
    /// The slot of the space that is being left.
    from: usize,
    /// The first free byte of the other space.
    free: u64,
}

impl Processor {
    /// Starts the root stack in the region of the slot `roots`, and makes a heap of so many bytes.
    pub fn initialize(&mut self, roots: usize, heap_bytes: u64) -> Result<(), Stop> {
        let (bottom, end) = (self.memory.region(roots).start, self.memory.region(roots).end());
        self.roots = roots;
        self.put_word(self.layout.global(Global::RootstackBegin), bottom)?;
        self.put_word(self.layout.global(Global::RootstackEnd), end)?;
        let start = self.memory.map(SPACES[0], region_size(heap_bytes)?);
        self.allocate_in(SPACES[0], start)
    }

    /// Moves all that the roots below `top` lead to, and leaves at least so many bytes free.
    pub fn collect(&mut self, top: u64, bytes: u64) -> Result<(), Stop> {
        let Some(from) = self.space else {
            return Err(
                self.trap(Trap::Memory, "`collect` is called before `initialize`".to_owned())
            );
        };
        let roots = self.memory.region(self.roots);
        let (bottom, size) = (roots.start, self.memory.region(from).size);
        if !(bottom..=roots.end()).contains(&top) {
            let message = format!("`collect` is given {top:#x}, which is not in the root stack");
            return Err(self.trap(Trap::Memory, message));
        }
        // In a chain, no pointer that is not a root shall ever be good again.
        let is_strict = self.manner == Manner::Stop;
        if is_strict {
            self.settings.afford(bytes.try_into().unwrap_or(usize::MAX))?;
            self.memory.next_generation();
        }
        let to = SPACES[usize::from(from == SPACES[0])];
        let start = self.memory.map(to, size);
        let mut copying = Copying { from, free: start };

        for root in (bottom..top).step_by(8) {
            self.forward_root(root, &mut copying)?;
        }
        let mut scan = start;
        while scan < copying.free {
            let tag = Tag(self.take_word(scan)?);
            for field in (0..tag.length()).filter(|&field| tag.marks(field)) {
                self.forward_field(scan + 8 * (1 + field), &mut copying)?;
            }
            scan += 8 * (1 + tag.length());
        }

        if is_strict {
            self.memory.shrink(from, 0)
        } else {
            self.memory.close(from)
        }
        let needed = (copying.free - start).saturating_add(bytes);
        let size = self.next_size(size, region_size(needed)?, top - bottom);
        self.memory.grow(to, size.min(LARGEST_REGION));
        self.collections += 1;
        self.allocate_in(to, copying.free)
    }

    /// The course's runtime doubles a space only when it must. In a chain, a collection also leaves
    /// as much room as it took work, while the budget allows, so that all of them take linear time.
    /// But a heap that was to start empty stays full, for as long as that is little work.
    fn next_size(&self, size: u64, needed: u64, root_bytes: u64) -> u64 {
        if self.manner == Manner::Stop {
            let work = self.collections.saturating_mul(needed + root_bytes);
            if self.settings.heap_bytes == Some(0) && work < LITTLE_WORK {
                return needed;
            }
            let is_affordable = 4 * needed <= self.settings.max_memory as u64;
            let spare = if is_affordable { needed + root_bytes } else { needed / 8 };
            return size.max((needed + spare).next_multiple_of(8));
        }
        let mut doubled = std::iter::successors(Some(size.max(8)), |size| Some(2 * size));
        if needed <= size { size } else { doubled.find(|&size| size > needed).unwrap_or(needed) }
    }

    fn allocate_in(&mut self, space: usize, free: u64) -> Result<(), Stop> {
        let (start, end) = (self.memory.region(space).start, self.memory.region(space).end());
        self.space = Some(space);
        [(Global::FromspaceBegin, start), (Global::FromspaceEnd, end), (Global::FreePtr, free)]
            .into_iter()
            .try_for_each(|(global, value)| self.put_word(self.layout.global(global), value))
    }

    fn forward_root(&mut self, root: u64, copying: &mut Copying) -> Result<(), Stop> {
        let value = self.load(root, Size::Quad)?;
        if value.taint == Taint::UNSET {
            return self.breach(Breach::UnsetRoot(root));
        }
        let word = self.rely_on(value)?;
        if self.forward(root, word, copying)? {
            return Ok(());
        }
        // The course's runtime aborts here.
        Err(self.trap(Trap::Memory, format!("a root holds {word:#x}, which is not in the heap")))
    }

    fn forward_field(&mut self, field: u64, copying: &mut Copying) -> Result<(), Stop> {
        let word = self.take_word(field)?;
        self.forward(field, word, copying).map(drop)
    }

    /// Makes the `word` at `place` point to the copy of its object. It says whether it could.
    fn forward(&mut self, place: u64, word: u64, copying: &mut Copying) -> Result<bool, Stop> {
        let Some(old) = pointee(word) else { return Ok(true) };
        // A constant in the program's own data stays where it is.
        if self.memory.region(IMAGE).contains(old) {
            return Ok(true);
        }
        if !self.memory.region(copying.from).contains(old) {
            let is_stale = matches!(self.memory.ground(old), Ground::Stale { .. });
            self.breach(if is_stale { Breach::Stale } else { Breach::NoPointer(word) })?;
            return Ok(false);
        }
        let tag = Tag(self.take_word(old)?);
        let new = match tag.forwarding_address() {
            Some(new) => new,
            None => self.copy(old, tag, copying)?,
        };
        self.put_word(place, new | (word - old)).map(|()| true)
    }

    fn copy(&mut self, old: u64, tag: Tag, copying: &mut Copying) -> Result<u64, Stop> {
        let new = copying.free;
        for word in 0..=tag.length() {
            let value = self.load(old + 8 * word, Size::Quad)?;
            self.put_word(copying.free, value)?;
            copying.free += 8;
        }
        self.put_word(old, new).map(|()| new)
    }
}

pub fn region_size(bytes: u64) -> Result<u64, Exhausted> {
    if bytes <= LARGEST_REGION { Ok(bytes.next_multiple_of(8)) } else { Err(Exhausted::Memory) }
}
