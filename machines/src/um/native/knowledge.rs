//! What is certain about the registers at one point of a trace.
//!
//! Two in five of a UM program's steps load a constant. Native code does not: it takes the constant
//! as part of the instruction that uses it, and loads it only if it is still there at an exit.

use crate::um::Register;

#[derive(Clone, Copy, Default)]
pub struct Knowledge {
    registers: [Fact; 8],
    /// The last jump with a place in the source, which an exit must make known.
    pub last_jump: Option<u32>,
}

#[derive(Clone, Copy, Default)]
pub enum Fact {
    #[default]
    Unknown,
    /// Its value is this, though the host's register does not hold it yet.
    Pending(u32),
    /// Its value is this.
    Loaded(u32),
    /// It is the id of a live small array, with at least so many words.
    SmallArray(u32),
}

impl Knowledge {
    pub fn constant(&self, register: Register) -> Option<u32> {
        match self[register] {
            Fact::Pending(value) | Fact::Loaded(value) => Some(value),
            Fact::Unknown | Fact::SmallArray(_) => None,
        }
    }

    /// Any register may have held the id of an array that is abandoned.
    pub fn forget_arrays(&mut self) {
        for fact in &mut self.registers {
            if let Fact::SmallArray(_) = fact {
                *fact = Fact::Unknown;
            }
        }
    }
}

impl std::ops::Index<Register> for Knowledge {
    type Output = Fact;

    fn index(&self, register: Register) -> &Fact {
        &self.registers[usize::from(register)]
    }
}

impl std::ops::IndexMut<Register> for Knowledge {
    fn index_mut(&mut self, register: Register) -> &mut Fact {
        &mut self.registers[usize::from(register)]
    }
}
