//! The part of a simulator that fetches instructions.

use rungs_framework::{Diagnostic, Int, Span, Trap};

use crate::{Code, Entry, Instruction, Mark, Notes};

/// Code may have addresses below this.
const ADDRESSES: usize = 1 << 24;

/// Code in a memory of its own, with a program counter. A new machine can start from this.
pub struct Loaded<I> {
    /// The address of the next instruction.
    pub pc: usize,
    /// The program's notes.
    pub notes: Notes,
    slots: Slots<I>,
    position: Span,
}

impl<I: Instruction> Loaded<I> {
    /// Puts each instruction at its address. Code that still names a label is refused.
    pub fn new(code: &Code<I>) -> Result<Self, Diagnostic> {
        let slots = Slots::new(code)?;
        Ok(Self { pc: I::FIRST_ADDRESS, notes: code.notes, slots, position: Span::NONE })
    }

    /// Gives the next instruction and its mark, and moves past it.
    pub fn fetch(&mut self) -> Result<(I, Option<Mark>), Trap> {
        let Entry { instruction, mark, span } = self.slots.at(self.pc).ok_or(Trap::Instruction)?;
        self.pc += instruction.size();
        if !span.is_none() {
            self.position = *span;
        }
        Ok((instruction.clone(), *mark))
    }

    /// Goes to the address that a word holds.
    pub fn jump(&mut self, address: &Int) -> Result<(), Trap> {
        self.pc = address.to().ok_or(Trap::Instruction)?;
        Ok(())
    }

    /// The source of the last instruction that was fetched, among those that have one.
    pub fn position(&self) -> Span {
        self.position
    }
}

/// The instruction at each address. An address that the code leaves out takes only a word.
pub(crate) struct Slots<I>(Vec<Option<Box<Entry<I>>>>);

impl<I: Instruction> Slots<I> {
    pub fn new(code: &Code<I>) -> Result<Self, Diagnostic> {
        code.check(ADDRESSES)?;
        let mut slots = vec![None; code.end()];
        for (address, entry) in &code.entries {
            slots[*address] = Some(Box::new(entry.clone()));
        }
        Ok(Self(slots))
    }

    #[inline]
    pub fn at(&self, address: impl TryInto<usize>) -> Option<&Entry<I>> {
        self.0.get(address.try_into().ok()?)?.as_deref()
    }
}
