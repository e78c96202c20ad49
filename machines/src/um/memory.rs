//! The arrays that a UM program allocates.
//!
//! Programs allocate and abandon small arrays by the million, and their speed is that of the host's
//! cache. So those lie side by side in one heap, and the id of one is the number of its first
//! block. An abandoned one waits in a list for the next allocation that needs as many blocks. Large
//! arrays are left to the host's allocator.

use rungs_framework::{Exhausted, Settings, Stop, Trap};

/// The words in a block of the heap.
pub(super) const BLOCK: usize = 4;
/// The most words that a small array has.
pub(super) const MOST_SMALL: usize = 32;
/// The ids of large arrays start here.
pub(super) const FIRST_LARGE: u32 = 1 << 31;

// What the host spends on a word, and on keeping track of a block and of a large array.
const WORD_BYTES: usize = size_of::<u32>();
const BLOCK_BYTES: usize = BLOCK * WORD_BYTES + 1;
const LARGE_BYTES: usize = 64;

/// The arrays of a machine, other than the program.
pub struct Memory {
    /// The first blocks are no arrays, but the heads of the lists of abandoned ones. There the first
    /// word of each block is the id of the next, or 0.
    heap: Vec<[u32; BLOCK]>,
    /// For each block, one more than the size of the live array that starts there, or else 0.
    sizes: Vec<u8>,
    large: Vec<Large>,
    free_large: Vec<u32>,
    /// What counts against the budget, the program included.
    bytes: usize,
    settings: Settings,
}

/// An array of more than [`MOST_SMALL`] words. An abandoned one is empty.
pub(super) type Large = Box<[u32]>;

impl Memory {
    /// An empty memory, which shares its budget with a program of so many words.
    pub(super) fn new(words: usize, settings: Settings) -> Self {
        let (heads, bytes) = (list_for(MOST_SMALL) + 1, words * WORD_BYTES);
        let (heap, sizes) = (vec![[0; BLOCK]; heads], vec![0; heads]);
        Self { heap, sizes, large: Vec::new(), free_large: Vec::new(), bytes, settings }
    }

    /// One word of a live array.
    #[inline]
    pub fn word(&mut self, id: u32, offset: u32) -> Result<&mut u32, Trap> {
        let word = match self.sizes.get(id as usize) {
            Some(&size) if u64::from(offset) + 1 < size.into() => {
                self.heap.as_flattened_mut().get_mut(id as usize * BLOCK + offset as usize)
            }
            _ => self.large.get_mut(place(id)).and_then(|array| array.get_mut(offset as usize)),
        };
        word.ok_or(Trap::Memory)
    }

    /// All the words of a live array.
    pub fn array(&self, id: u32) -> Result<&[u32], Trap> {
        match self.small_size(id) {
            Some(size) => Ok(&self.heap[id as usize..].as_flattened()[..size]),
            None => self.live_large(id),
        }
    }

    /// Makes an array of zeros, and gives its id.
    #[inline]
    pub fn allocate(&mut self, size: u32) -> Result<u32, Stop> {
        if size as usize > MOST_SMALL {
            return self.allocate_large(size as usize);
        }
        let list = list_for(size as usize);
        // Even an empty array takes a block, since it needs an id.
        let blocks = list.max(1);
        let id = match self.heap[list][0] {
            0 => self.grow_heap(blocks)?,
            id => id,
        };
        self.heap[list][0] = self.heap[id as usize][0];
        // Most arrays have one block, for which `fill` would be slow.
        match &mut self.heap[id as usize..][..blocks] {
            [only] => *only = [0; BLOCK],
            several => several.fill([0; BLOCK]),
        }
        self.sizes[id as usize] = size as u8 + 1;
        Ok(id)
    }

    /// Frees a live array.
    #[inline]
    pub fn abandon(&mut self, id: u32) -> Result<(), Trap> {
        let Some(size) = self.small_size(id) else { return self.abandon_large(id) };
        self.sizes[id as usize] = 0;
        self.heap[id as usize][0] = std::mem::replace(&mut self.heap[list_for(size)][0], id);
        Ok(())
    }

    /// Makes the program a copy of a live array.
    #[cold]
    pub(super) fn load(&mut self, id: u32, program: &mut Vec<u32>) -> Result<(), Stop> {
        let array = self.array(id)?;
        let bytes = self.bytes - size_of_val(&program[..]) + size_of_val(array);
        self.settings.afford(bytes)?;
        *program = array.to_vec();
        self.bytes = bytes;
        Ok(())
    }

    /// Counts more bytes against the budget.
    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), Stop> {
        let total = self.bytes.saturating_add(bytes);
        self.settings.afford(total).map(|()| self.bytes = total)
    }

    /// The heap, its sizes and the large arrays, for native code to work on.
    #[cfg(all(feature = "native", target_arch = "x86_64", unix))]
    pub(super) fn parts(&mut self) -> (&mut [u32], &mut [u8], &mut [Large]) {
        (self.heap.as_flattened_mut(), &mut self.sizes, &mut self.large)
    }

    #[inline]
    fn small_size(&self, id: u32) -> Option<usize> {
        usize::from(*self.sizes.get(id as usize)?).checked_sub(1)
    }

    #[cold]
    fn grow_heap(&mut self, blocks: usize) -> Result<u32, Stop> {
        let (id, end) = (self.heap.len(), self.heap.len() + blocks);
        self.spend(blocks * BLOCK_BYTES)?;
        if end > FIRST_LARGE as usize || self.heap.try_reserve(blocks).is_err() {
            return Err(Exhausted::Memory.into());
        }
        self.heap.resize(end, [0; BLOCK]);
        self.sizes.resize(end, 0);
        Ok(id as u32)
    }

    #[cold]
    fn allocate_large(&mut self, size: usize) -> Result<u32, Stop> {
        self.spend(size.saturating_mul(WORD_BYTES).saturating_add(LARGE_BYTES))?;
        // `vec!` would abort if the host refused. It is still used, since it touches no page.
        Vec::<u32>::new().try_reserve_exact(size).map_err(|_| Exhausted::Memory)?;
        let id = match self.free_large.pop() {
            Some(id) => id,
            None => {
                let id = u32::try_from(FIRST_LARGE as usize + self.large.len());
                self.large.push(Box::default());
                id.map_err(|_| Exhausted::Memory)?
            }
        };
        self.large[place(id)] = vec![0; size].into();
        Ok(id)
    }

    #[cold]
    fn abandon_large(&mut self, id: u32) -> Result<(), Trap> {
        self.bytes -= size_of_val(self.live_large(id)?) + LARGE_BYTES;
        self.large[place(id)] = Box::default();
        self.free_large.push(id);
        Ok(())
    }

    fn live_large(&self, id: u32) -> Result<&[u32], Trap> {
        let array = self.large.get(place(id)).filter(|array| !array.is_empty());
        Ok(array.ok_or(Trap::Memory)?)
    }
}

/// The block that heads the list for small arrays of a size.
#[inline]
pub(super) fn list_for(size: usize) -> usize {
    size.div_ceil(BLOCK)
}

/// Where a large array stands among the others. Any other id gives a place past them all.
#[inline]
fn place(id: u32) -> usize {
    id.wrapping_sub(FIRST_LARGE) as usize
}
