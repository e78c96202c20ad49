//! Chooses among many pieces of code by the number in the accumulator, with a binary search.
//!
//! ```text
//! tree:  SUBC,1;           the middle one of 0, 1 and 2
//!        JUMPLT,tree+4;
//!        JUMPGT,tree+5;
//!        JUMP,one;         a leaf
//!        JUMP,zero;
//!        JUMP,two;
//! ```
//!
//! Jumps count from the tree's one label, since a tree may have a million leaves.

use std::ops::Range;

use rungs_framework::Name;
use rungs_machines::acc::Opcode::{JumpGt, JumpLt, SubC};
use rungs_machines::acc::{Instruction, Operand};

/// The code to stand at `label`, for the numbers below `leaves`. Each leaf must end in a jump.
pub fn branch_tree<const N: usize>(
    label: Name,
    leaves: usize,
    leaf: impl Fn(usize) -> [Instruction; N],
) -> Vec<Instruction> {
    let mut tree = Tree { label, leaf, code: Vec::new() };
    if leaves > 0 {
        tree.search(0..leaves, 0);
    }
    tree.code
}

struct Tree<F> {
    label: Name,
    leaf: F,
    code: Vec<Instruction>,
}

impl<const N: usize, F: Fn(usize) -> [Instruction; N]> Tree<F> {
    /// The number is one of `numbers`, and `taken` has been subtracted from it so far.
    fn search(&mut self, numbers: Range<usize>, taken: usize) {
        let middle = numbers.start.midpoint(numbers.end);
        if numbers.len() > 1 {
            self.code.push(Instruction::number(SubC, middle as i64 - taken as i64));
        }
        let sides = [(JumpLt, numbers.start..middle), (JumpGt, middle + 1..numbers.end)];
        let sides = sides.into_iter().filter(|(_, side)| !side.is_empty());

        let first_jump = self.code.len();
        self.code.extend(sides.clone().map(|(jump, _)| Instruction::to(jump, self.label)));
        self.code.extend((self.leaf)(middle));
        for (jump, (_, side)) in (first_jump..).zip(sides) {
            self.code[jump].1 = Operand::Label(self.label, self.code.len() as u32);
            self.search(side, middle);
        }
    }
}
