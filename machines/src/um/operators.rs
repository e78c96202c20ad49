//! What UM's operators do. Every failure that the specification allows is a trap.

use std::hint::select_unpredictable;

use rungs_framework::{Io, Stop, Trap};

use super::instruction::mark;
use super::{Memory, Operator};
use crate::Mark;

/// Something that must learn of changes to the program.
pub(super) trait Watch {
    /// One word of the program has been amended.
    fn amended(&mut self, address: u32);

    /// Another program has been loaded.
    fn replaced(&mut self) {}
}

/// A jump to a word of an array.
pub(super) struct Jump {
    pub array: u32,
    pub target: u32,
}

/// The parts of a machine that operators work on.
pub(super) struct Core<'a> {
    pub r: &'a mut [u32; 8],
    pub memory: &'a mut Memory,
    pub program: &'a mut [u32],
}

impl Core<'_> {
    /// Carries out the operator that stands just before `pc`. A jump is left to the caller.
    #[inline(always)]
    pub fn operate(
        &mut self,
        operator: Operator,
        [a, b, c]: [usize; 3],
        pc: usize,
        io: &mut Io,
        watch: &mut (impl Watch + ?Sized),
    ) -> Result<Option<Jump>, Stop> {
        let Self { r, memory, program } = self;
        match operator {
            Operator::Cmov => r[a] = select_unpredictable(r[c] == 0, r[a], r[b]),
            Operator::Index => self.r[a] = *self.cell(self.r[b], self.r[c])?,
            Operator::Amend => self.amend(self.r[a], self.r[b], self.r[c], watch)?,
            Operator::Add => r[a] = r[b].wrapping_add(r[c]),
            Operator::Mul => r[a] = r[b].wrapping_mul(r[c]),
            Operator::Div => r[a] = r[b].checked_div(r[c]).ok_or(Trap::Divide)?,
            Operator::Nand => r[a] = !(r[b] & r[c]),
            Operator::Halt => return Err(Mark::stop(mark(program[pc - 1]))),
            Operator::Alloc => r[b] = memory.allocate(r[c])?,
            Operator::Abandon => memory.abandon(r[c])?,
            Operator::Output => io.write_byte(r[c].try_into().or(Err(Trap::Output))?)?,
            Operator::Input => r[c] = io.read_byte()?.map_or(u32::MAX, u32::from),
            Operator::Load => return Ok(Some(Jump { array: r[b], target: r[c] })),
        }
        Ok(None)
    }

    /// One word of any array.
    #[inline(always)]
    pub fn cell(&mut self, id: u32, offset: u32) -> Result<&mut u32, Trap> {
        if id == 0 {
            self.program.get_mut(offset as usize).ok_or(Trap::Memory)
        } else {
            self.memory.word(id, offset)
        }
    }

    /// Changes one word of any array.
    #[inline(always)]
    pub fn amend(
        &mut self,
        id: u32,
        offset: u32,
        word: u32,
        watch: &mut (impl Watch + ?Sized),
    ) -> Result<(), Trap> {
        *self.cell(id, offset)? = word;
        if id == 0 {
            watch.amended(offset);
        }
        Ok(())
    }
}
