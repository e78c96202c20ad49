//! What `select` writes its code with: single instructions here, and cells and calls beside.

mod calls;
mod cells;

use std::collections::{HashMap, HashSet};

use rungs_framework::{Diagnostic, Name};
use rungs_machines::acc::Opcode::{self, AddC, Jump, SubC};
use rungs_machines::acc::{Instruction, Operand};
use rungs_passes::ir::flat;

use super::frames::Storage;
use crate::Emitter;

pub struct Coder<'a> {
    pub(super) tree: &'a flat::Tree,
    pub out: Emitter<'a, Instruction>,
    pub storage: Storage<'a>,
    pub cells: Cells,
    /// The routine that is being translated, after those around it.
    pub display: Vec<Name>,
    /// For each label that is called, the labels that its calls return to.
    pub(super) returns: HashMap<Name, Vec<Name>>,
}

/// What a cell is for. Those with a name belong to that routine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cell {
    /// The word at an offset. For a frame on the stack, an argument on its way there.
    Variable(Name, i32),
    /// The operand that waits at a depth.
    Temporary(Name, usize),
    /// Which call to return to.
    Return(Name),
    /// How far into the stack the newest frame starts.
    Frame(Name),
    /// How many words of the stack are taken.
    Top,
    /// Which word of the memory is meant.
    Index,
    /// The cell `runtime.value`.
    Value,
}

/// Where a word is.
#[derive(Clone)]
pub enum Location {
    /// At an address that is known.
    Fixed(Operand),
    /// So many words into a routine's newest frame on the stack.
    Stacked(Name, i64),
}

/// The cells that have been made.
pub struct Cells {
    pub labels: HashMap<Cell, Name>,
    pub(super) in_order: Vec<Name>,
    pub(super) taken: HashSet<Name>,
    /// The most operands that wait in each frame on the stack.
    pub(super) waiting: HashMap<Name, i64>,
}

impl Cells {
    /// Starts without any, and keeps clear of the labels of the program's code.
    fn new(tree: &flat::Tree) -> Self {
        let blocks = tree.all::<flat::Block>(&tree.root()).into_iter().map(|id| tree[&id].label);
        let routines = tree[&tree.root()].routines.iter().map(|id| &tree[id]);
        let called =
            routines.filter(|routine| routine.parent.is_some()).map(|routine| routine.name);
        let taken = blocks.chain(called).collect();
        Self { labels: HashMap::new(), in_order: Vec::new(), taken, waiting: HashMap::new() }
    }
}

impl<'a> Coder<'a> {
    pub fn new(tree: &'a flat::Tree, out: Emitter<'a, Instruction>) -> Self {
        let (storage, cells) = (Storage::new(tree), Cells::new(tree));
        Self { tree, out, storage, cells, display: Vec::new(), returns: HashMap::new() }
    }

    /// Adds all that follows the routines' own code, once that is complete.
    pub fn complete(&mut self) -> Result<(), Diagnostic> {
        self.entries_and_exits();
        self.indexing();
        self.blocks()
    }
}

/// Single instructions.
impl Coder<'_> {
    pub fn constant(&mut self, opcode: Opcode, constant: i64) {
        self.out.emit(Instruction::number(opcode, constant));
    }

    pub fn add(&mut self, constant: i64) {
        if constant != 0 {
            self.constant(if constant < 0 { SubC } else { AddC }, constant.abs());
        }
    }

    pub fn jump(&mut self, opcode: Opcode, label: impl Into<Name>) {
        self.out.emit(Instruction::to(opcode, label));
    }

    pub fn goto(&mut self, label: Name, next: Option<Name>) {
        if next != Some(label) {
            self.jump(Jump, label);
        }
    }

    /// The routine that is being translated.
    pub fn current(&self) -> Name {
        *self.display.last().expect("code stands in a routine")
    }
}
