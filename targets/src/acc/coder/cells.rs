//! How the code of `select` reaches a word: in a cell by its label, or in the memory by its index.
//!
//! ```text
//! a cell          LOAD,x;
//! on the stack    LOAD,frame.1;  ADDC,2;  STORE,index.1;
//!                 LOADC,0;  JUMP,runtime.get;  back.1:  LOAD,runtime.value;
//! ```
//!
//! A cell is made when an instruction first names it, so none is there for nothing.

use rungs_framework::{Diagnostic, Name};
use rungs_machines::acc::Opcode::{self, Add, Block, Jump, Load, Store};
use rungs_machines::acc::{Instruction, Operand};

use super::{Cell, Coder, Location};
use crate::acc::frames::{Home, stacked_word};
use crate::acc::runtime::{LOAD, LOADED, MEMORY, STORE, STORED, VALUE, check_words};

/// The words of stack that every recursive program gets. Each costs about eight instructions.
const STACK_WORDS: i64 = 8192;
/// The stack has further room for the operands that wait in this many calls.
const CALLS_WITH_OPERANDS: i64 = 100;

/// The subroutine that copies the word at [`Cell::Index`] to [`Cell::Value`].
const GET: &str = "runtime.get";
/// The subroutine that copies the other way.
const PUT: &str = "runtime.put";

/// Cells.
impl Coder<'_> {
    /// Adds an instruction that names a cell.
    pub fn on(&mut self, opcode: Opcode, cell: Cell) {
        let operand = self.cell(cell);
        self.out.emit(Instruction(opcode, operand));
    }

    pub fn cell(&mut self, cell: Cell) -> Operand {
        self.labelled(cell, |this| match cell {
            Cell::Variable(..) | Cell::Temporary(..) => this.out.fresh("temp"),
            Cell::Return(_) => this.out.fresh("return"),
            Cell::Frame(_) => this.out.fresh("frame"),
            Cell::Top => this.out.fresh("top"),
            Cell::Index => this.out.fresh("index"),
            Cell::Value => VALUE.into(),
        })
    }

    /// A word of a frame that is not on the stack, or else the cell that brings its argument.
    pub fn fixed(&mut self, routine: Name, offset: i32, name: Name) -> Operand {
        if let Home::Fixed { indexed, origin } = self.storage.home(routine)
            && indexed.contains(&offset.into())
        {
            return Operand::Label(MEMORY.into(), (origin + i64::from(offset)) as u32);
        }
        self.labelled(Cell::Variable(routine, offset), |this| {
            if this.cells.taken.insert(name) { name } else { this.out.fresh(name.stem()) }
        })
    }

    fn labelled(&mut self, cell: Cell, label: impl FnOnce(&mut Self) -> Name) -> Operand {
        if !self.cells.labels.contains_key(&cell) {
            let label = label(self);
            self.cells.labels.insert(cell, label);
            self.cells.in_order.push(label);
        }
        Operand::Label(self.cells.labels[&cell], 0)
    }

    /// Ends the program with a block for each cell, and one for the memory.
    pub fn blocks(&mut self) -> Result<(), Diagnostic> {
        let words = self.storage.stack_start + self.stack_words();
        check_words(words as usize)?;
        let cells = std::mem::take(&mut self.cells.in_order).into_iter().map(|label| (label, 1));
        for (label, size) in cells.chain((words > 0).then(|| (MEMORY.into(), words))) {
            self.out.label(label);
            self.constant(Block, size);
        }
        Ok(())
    }
}

/// Words that may lie on the stack.
impl Coder<'_> {
    /// Where the word at an offset of a routine's frame is.
    pub fn locate(&mut self, routine: Name, offset: i32, name: Name) -> Location {
        match self.storage.home(routine) {
            Home::Fixed { .. } => Location::Fixed(self.fixed(routine, offset, name)),
            Home::Stacked { offsets } => {
                Location::Stacked(routine, stacked_word(&offsets, offset.into()))
            }
        }
    }

    /// Where an operand can wait. A temporary would not outlast a call that recurses.
    pub fn waiting(&mut self, depth: usize, during_call: bool) -> Location {
        let routine = self.current();
        match self.storage.home(routine) {
            Home::Stacked { offsets } if during_call => {
                let most = self.cells.waiting.entry(routine).or_default();
                *most = (depth as i64 + 1).max(*most);
                Location::Stacked(routine, stacked_word(&offsets, offsets.end + depth as i64))
            }
            _ => Location::Fixed(self.cell(Cell::Temporary(routine, depth))),
        }
    }

    pub fn load(&mut self, location: Location) {
        match location {
            Location::Fixed(cell) => self.out.emit(Instruction(Load, cell)),
            Location::Stacked(routine, word) => {
                self.on(Load, Cell::Frame(routine));
                self.add(self.storage.stack_start + word);
                self.load_indexed();
            }
        }
    }

    pub fn store(&mut self, location: Location) {
        match location {
            Location::Fixed(cell) => self.out.emit(Instruction(Store, cell)),
            Location::Stacked(routine, word) => {
                self.on(Store, Cell::Value);
                self.on(Load, Cell::Frame(routine));
                self.add(self.storage.stack_start + word);
                self.on(Store, Cell::Index);
                self.store_indexed();
            }
        }
    }

    /// The size of a routine's frame, if that lies on the stack. It is final once the routine is.
    pub fn frame_words(&self, routine: Name) -> Option<i64> {
        let Home::Stacked { offsets } = self.storage.home(routine) else { return None };
        let waiting = self.cells.waiting.get(&routine).copied().unwrap_or(0);
        Some(stacked_word(&offsets, offsets.end + waiting))
    }

    /// The size of the stack. However large a frame is, there is room for it once.
    pub fn stack_words(&self) -> i64 {
        let routines = self.storage.reached.iter().map(|routine| self.tree[routine].name);
        let frames: i64 = routines.filter_map(|routine| self.frame_words(routine)).sum();
        let waiting = self.cells.waiting.values().copied().max().unwrap_or(0);
        if frames == 0 { 0 } else { STACK_WORDS + frames + waiting * CALLS_WITH_OPERANDS }
    }
}

/// The memory.
impl Coder<'_> {
    /// Adds to the accumulator the index at which an offset of a routine's frame lies.
    pub fn add_index_of(&mut self, routine: Name, offset: i32) {
        match self.storage.home(routine) {
            Home::Fixed { origin, .. } => self.add(origin + i64::from(offset)),
            Home::Stacked { offsets } => {
                self.on(Add, Cell::Frame(routine));
                self.add(self.storage.stack_start + stacked_word(&offsets, offset.into()));
            }
        }
    }

    /// Replaces the index in the accumulator by the word there.
    pub fn load_indexed(&mut self) {
        self.on(Store, Cell::Index);
        self.jump_and_return(GET.into());
        self.on(Load, Cell::Value);
    }

    /// Copies [`Cell::Value`] to the word at [`Cell::Index`].
    pub fn store_indexed(&mut self) {
        self.jump_and_return(PUT.into());
    }

    /// Adds the subroutines around the runtime's two trees, if they have been called.
    pub fn indexing(&mut self) {
        for (subroutine, tree, back) in [(GET, LOAD.name, LOADED), (PUT, STORE.name, STORED)] {
            let subroutine = subroutine.into();
            if self.returns.contains_key(&subroutine) {
                self.out.label(subroutine);
                self.on(Store, Cell::Return(subroutine));
                self.on(Load, Cell::Index);
                self.jump(Jump, tree);
                self.out.label(back.into());
                self.on(Store, Cell::Value);
                self.return_from(subroutine);
            }
        }
    }
}
