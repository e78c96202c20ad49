//! The registers of a machine, as `-O` sees them.

use crate::quads::{Program, Stmt};

/// What the allocator must know of a machine.
#[derive(Clone, Copy)]
pub struct Registers {
    /// The registers that it may hand out. There must be at least two.
    pub free: &'static [usize],
    /// Those that are free as well in a program that has only its main routine.
    pub free_without_calls: &'static [usize],
    /// Whether a statement's code spoils all of them, as that of a call does.
    pub spoils: fn(&Stmt) -> bool,
}

impl Registers {
    /// All those that are free in this program.
    pub fn free_in(&self, program: &Program) -> Vec<usize> {
        let extra = if program.routines.len() == 1 { self.free_without_calls } else { &[] };
        [self.free, extra].concat()
    }
}
