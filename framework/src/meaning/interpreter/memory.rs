//! The interpreter's stacks, and the calls that push and pop its frames.

use super::heap::Heap;
use crate::meaning::code::{Access, Code, Rule};
use crate::meaning::datum::{Datum, Misstep};
use crate::{Int, MAX_CALLS, Settings, StackUse, Stop, Trap};

/// More words than any machine's call takes for its links and its waiting operands.
const WORDS_A_CALL: usize = 8;

pub struct Memory {
    pub settings: Settings,
    pub next: usize,
    pub last: usize,
    /// How far the present `Clear` has come.
    cleared: usize,
    pub operands: Vec<Datum>,
    pub cells: Vec<Datum>,
    pub frames: Vec<Frame>,
    pub heap: Heap,
    pub tail_calls: u64,
    pub heap_at_start: isize,
    pub peak: StackUse,
    pub misstep: Option<Misstep>,
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub routine: usize,
    pub base: usize,
    pub size: usize,
    pub static_link: usize,
    pub return_address: usize,
}

impl Memory {
    pub fn new(settings: &Settings) -> Self {
        let (next, last, cleared, operands, cells, frames, heap, tail_calls, peak, misstep) =
            Default::default();
        let (settings, heap_at_start) = (*settings, Int::heap_bytes());
        Self {
            settings,
            next,
            last,
            cleared,
            operands,
            cells,
            frames,
            heap,
            tail_calls,
            heap_at_start,
            peak,
            misstep,
        }
    }

    /// Pushes a frame for `routine`, moves the arguments into it, and goes to its code.
    pub fn enter(&mut self, code: &Code, routine: usize, static_link: usize) -> Result<(), Stop> {
        let (callee, base) = (&code.routines[routine], self.cells.len());
        let calls = self.frames.len().saturating_sub(code.calls_to_main);
        if calls > MAX_CALLS {
            return Err(Trap::Stack.into());
        }
        self.afford(callee.size.saturating_add(callee.temporaries))?;
        if callee.zeroed {
            self.cells.resize_with(base + callee.size, || Datum::ZERO);
        }
        self.cells.resize_with(base + callee.size + callee.temporaries, || Datum::NEVER_SET);
        let arguments = self.operands.drain(self.operands.len() - callee.parameters.len()..);
        for (cell, argument) in callee.parameters.iter().zip(arguments) {
            self.cells[base + cell] = argument;
        }
        self.frames.push(Frame {
            routine,
            base,
            size: callee.size,
            static_link,
            return_address: self.next,
        });
        self.next = code.labels[callee.entry.0];

        if let Some(first_call) = self.frames.get(code.calls_to_main + 1) {
            let words =
                self.cells.len() - first_call.base + self.operands.len() + calls * WORDS_A_CALL;
            self.peak =
                StackUse { calls: calls.max(self.peak.calls), words: words.max(self.peak.words) };
        }
        Ok(())
    }

    /// Pops the newest frame, and goes back to its caller.
    #[inline]
    pub fn leave(&mut self) {
        let frame = self.frames.pop().expect("only a routine returns");
        self.cells.truncate(frame.base);
        self.next = frame.return_address;
    }

    /// The same before a tail call, so that the callee returns in this routine's place.
    pub fn leave_early(&mut self) {
        self.leave();
        self.tail_calls += 1;
    }

    #[inline(always)]
    pub fn load(&mut self, access: Access) -> Result<(), Stop> {
        let address = self.address(access)?;
        let datum = match &self.cells[address] {
            number @ Datum::Int(_) => number.clone(),
            cell => self.heap.through(cell).loaded_at(self.last),
        };
        self.operands.push(datum);
        Ok(())
    }

    #[inline(always)]
    pub fn store(&mut self, access: Access) -> Result<(), Stop> {
        let (value, address) = (self.pop(), self.address(access)?);
        match &mut self.cells[address] {
            &mut Datum::Shared(variable) => self.heap[variable].fields[0] = value,
            cell => *cell = value,
        }
        Ok(())
    }

    /// Makes a cell of the present frame a new variable, which no closure shares yet.
    pub fn bind(&mut self, cell: usize, value: Datum) {
        let base = self.frames[self.follow(0)].base;
        self.cells[base + cell] = value;
    }

    /// The frame that `links` static links lead to.
    #[inline]
    pub fn follow(&self, links: usize) -> usize {
        (0..links).fold(self.frames.len() - 1, |frame, _| self.frames[frame].static_link)
    }

    #[inline(always)]
    pub fn address(&mut self, Access { links, cell, indexed, .. }: Access) -> Result<usize, Stop> {
        let Frame { base, size, .. } = self.frames[self.follow(links)];
        if !indexed {
            return Ok(base + cell);
        }
        let cell = cell.checked_add_signed(self.pop_index()? as isize).filter(|&cell| cell < size);
        Ok(base + cell.ok_or(Trap::Memory)?)
    }

    /// Takes one word a step, as any machine must, so that the checker's step budgets are fair.
    pub fn clear(&mut self, cell: usize, size: usize) {
        if self.cleared == size {
            return self.cleared = 0;
        }
        self.bind(cell + self.cleared, Datum::ZERO);
        (self.cleared, self.next) = (self.cleared + 1, self.last);
    }

    pub fn require(&mut self, rule: Rule) -> Result<(), Stop> {
        let (top, limit) =
            (self.pop_number()?, if let Rule::Index(size) = rule { size } else { 2 });
        if top.to().is_none_or(|top: usize| top >= limit) {
            return Err(self.stuck(Misstep::Disallowed(top)));
        }
        self.push_new(top)
    }

    /// Pushes a value that may have taken new memory.
    #[inline(always)]
    pub fn push_new(&mut self, value: Int) -> Result<(), Stop> {
        let is_small = value.to::<i64>().is_some();
        self.operands.push(Datum::Int(value));
        if is_small { Ok(()) } else { self.afford(0) }
    }

    pub fn afford(&self, more_cells: usize) -> Result<(), Stop> {
        let words =
            (self.cells.len() + self.operands.len() + self.heap.live).saturating_add(more_cells);
        self.settings.afford_integers(words, self.heap_at_start)
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Datum {
        self.operands.pop().expect("every value leaves one operand")
    }

    #[inline(always)]
    pub fn pop_number(&mut self) -> Result<Int, Stop> {
        self.pop().into_number().map_err(|misstep| self.stuck(misstep))
    }

    #[inline]
    pub fn pop_index(&mut self) -> Result<i64, Stop> {
        Ok(self.pop_number()?.to().ok_or(Trap::Memory)?)
    }

    #[cold]
    pub fn stuck(&mut self, misstep: Misstep) -> Stop {
        self.misstep = Some(misstep);
        Stop::Stuck
    }
}
