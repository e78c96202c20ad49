//! How the code of `select` calls and returns, on a machine that has no computed jump.
//!
//! ```text
//! call p(7)   =>       LOADC,7;  STORE,n;        the argument
//!                      LOADC,2;  JUMP,p;         this is p's call number 2
//!                  back.5:
//!
//!                  p:  STORE,return.1;  …        its entry
//!             p.exit:  LOAD,return.1;   …        a branch tree, whose leaf 2 is JUMP,back.5;
//! ```
//!
//! A routine that recurses takes its arguments in the same way. Its entry moves them to a new
//! frame on the stack, and its exit gives that frame back.

use rungs_framework::Name;
use rungs_machines::acc::Instruction;
use rungs_machines::acc::Opcode::{Jump, JumpGt, Load, LoadC, Store};
use rungs_passes::ir::{Kind, flat};

use super::{Cell, Coder, Location};
use crate::acc::branch_tree::branch_tree;
use crate::acc::frames::{PREVIOUS_FRAME, RETURN_NUMBER};
use crate::acc::runtime::STACK_FULL;

/// The caller's side.
impl Coder<'_> {
    /// Jumps to a label, with the number of this call in the accumulator.
    pub fn jump_and_return(&mut self, label: Name) {
        let back = self.out.fresh("back");
        let returns = self.returns.entry(label).or_default();
        let number = returns.len();
        returns.push(back);
        self.constant(LoadC, number as i64);
        self.jump(Jump, label);
        self.out.label(back);
    }
}

/// The callee's side.
impl Coder<'_> {
    /// Leaves the routine, with any result in the accumulator.
    pub fn leave(&mut self) {
        self.jump(Jump, exit_label(self.current()));
    }

    /// Adds each routine's entry and exit, now that its calls and the size of its frame are known.
    /// They have no source position, so a full stack is reported at the call.
    pub fn entries_and_exits(&mut self) {
        let (tree, stack_words) = (self.tree, self.stack_words());
        for routine in self.storage.reached.clone().iter().skip(1) {
            self.entry(&tree[routine], stack_words);
            self.exit(&tree[routine]);
        }
    }

    fn entry(&mut self, &flat::Routine { name, ref blocks, .. }: &flat::Routine, stack_words: i64) {
        self.out.label(name);
        self.on(Store, Cell::Return(name));
        if let Some(words) = self.frame_words(name) {
            let previous = Cell::Temporary(name, 0);
            self.copy(Cell::Frame(name), previous);
            self.copy(Cell::Top, Cell::Frame(name));
            self.add(words);
            self.on(Store, Cell::Top);
            self.add(-stack_words);
            self.jump(JumpGt, STACK_FULL.name);
            for (cell, word) in [(Cell::Return(name), RETURN_NUMBER), (previous, PREVIOUS_FRAME)] {
                self.on(Load, cell);
                self.store(Location::Stacked(name, word));
            }
            for (parameter, offset) in self.storage.parameters(name) {
                self.on(Load, Cell::Variable(name, offset));
                let location = self.locate(name, offset, parameter);
                self.store(location);
            }
        }
        if let Some(first) = blocks.first() {
            self.jump(Jump, self.tree[first].label);
        }
    }

    fn exit(&mut self, &flat::Routine { name, kind, .. }: &flat::Routine) {
        self.out.label(exit_label(name));
        if self.frame_words(name).is_some() {
            let result = Cell::Temporary(name, 0);
            self.on(Store, result);
            self.copy(Cell::Frame(name), Cell::Top);
            let links = [(RETURN_NUMBER, Cell::Return(name)), (PREVIOUS_FRAME, Cell::Frame(name))];
            for (word, cell) in links {
                self.load(Location::Stacked(name, word));
                self.on(Store, cell);
            }
            self.on(Load, result);
        }
        if kind == Kind::Function {
            self.on(Store, Cell::Value);
        }
        self.return_from(name);
    }

    /// Goes back to the call of `label` whose number is in its [`Cell::Return`].
    pub fn return_from(&mut self, label: Name) {
        let (returns, tree) =
            (self.returns.remove(&label).unwrap_or_default(), self.out.fresh("tree"));
        self.on(Load, Cell::Return(label));
        self.out.label(tree);
        let code = branch_tree(tree, returns.len(), |call| [Instruction::to(Jump, returns[call])]);
        code.into_iter().for_each(|instruction| self.out.emit(instruction));
    }

    fn copy(&mut self, from: Cell, to: Cell) {
        self.on(Load, from);
        self.on(Store, to);
    }
}

fn exit_label(routine: Name) -> Name {
    format!("{routine}.exit").as_str().into()
}
