//! The arrays that a UM program allocates.
//!
//! An id is a place in one table. Programs allocate and abandon small arrays by the million, so
//! such an array keeps its id and its buffer when it is abandoned, and waits for the next
//! allocation of its size. Until then it is empty, so the one check of an offset also catches an
//! array that is not live.

use rungs_framework::{Exhausted, Settings, Stop, Trap};

/// An array with fewer words than this keeps its buffer.
const SMALL: usize = 32;

/// The arrays of a machine, other than the program.
pub struct Memory {
    /// By id. The place of array 0 is never live.
    arrays: Vec<Array>,
    /// The abandoned ids, by the words of the buffer that they have kept.
    abandoned: [Vec<u32>; SMALL],
    /// The words in all the buffers, and in the program.
    words: usize,
    settings: Settings,
}

#[derive(Default)]
struct Array {
    words: Vec<u32>,
    live: bool,
}

impl Memory {
    /// An empty memory, which shares its budget with a program of so many words.
    pub(super) fn new(words: usize, settings: Settings) -> Self {
        Self { arrays: vec![Array::default()], abandoned: Default::default(), words, settings }
    }

    /// One word of a live array.
    #[inline]
    pub fn word(&mut self, id: u32, offset: u32) -> Result<&mut u32, Trap> {
        let array = self.arrays.get_mut(id as usize).ok_or(Trap::Memory)?;
        array.words.get_mut(offset as usize).ok_or(Trap::Memory)
    }

    /// Makes an array of zeros, and gives its id.
    #[inline]
    pub fn allocate(&mut self, size: u32) -> Result<u32, Stop> {
        let size = size as usize;
        let Some(id) = self.abandoned.get_mut(size).and_then(Vec::pop) else {
            return self.allocate_buffer(size);
        };
        let array = &mut self.arrays[id as usize];
        array.words.resize(size, 0);
        array.live = true;
        Ok(id)
    }

    /// Frees a live array.
    #[inline]
    pub fn abandon(&mut self, id: u32) -> Result<(), Trap> {
        let array = self.arrays.get_mut(id as usize).filter(|array| array.live);
        let array = array.ok_or(Trap::Memory)?;
        if array.words.len() >= SMALL {
            self.words -= std::mem::take(&mut array.words).len();
        }
        self.abandoned[array.words.len()].push(id);
        array.words.clear();
        array.live = false;
        Ok(())
    }

    /// Makes the program a copy of a live array.
    #[cold]
    pub(super) fn load(&mut self, id: u32, program: &mut Vec<u32>) -> Result<(), Stop> {
        let array = self.arrays.get(id as usize).filter(|array| array.live).ok_or(Trap::Memory)?;
        let words = self.words - program.len() + array.words.len();
        self.afford(words)?;
        *program = array.words.clone();
        self.words = words;
        Ok(())
    }

    /// Holds the memory as it is against the budget.
    pub(super) fn check_budget(&self) -> Result<(), Stop> {
        self.afford(self.words)
    }

    #[cold]
    fn allocate_buffer(&mut self, size: usize) -> Result<u32, Stop> {
        self.afford(self.words.saturating_add(size))?;
        // `vec!` would abort if the host refused. It is still used, since it touches no page.
        Vec::<u32>::new().try_reserve_exact(size).map_err(|_| Exhausted::Memory)?;
        let id = match self.abandoned[0].pop() {
            Some(id) => id,
            None => {
                let id = self.arrays.len().try_into().map_err(|_| Exhausted::Memory)?;
                self.arrays.push(Array::default());
                id
            }
        };
        self.arrays[id as usize] = Array { words: vec![0; size], live: true };
        self.words += size;
        Ok(id)
    }

    /// The table counts too, or endless empty arrays would cost nothing.
    fn afford(&self, words: usize) -> Result<(), Stop> {
        /// An array's place in the table, and about what the host adds to its buffer.
        const OVERHEAD: usize = 2 * size_of::<Array>();
        let table = self.arrays.len() * OVERHEAD;
        self.settings.afford(words.saturating_mul(size_of::<u32>()).saturating_add(table))
    }
}
