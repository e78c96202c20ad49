//! Finds ACC's frames for a debugger.
//!
//! No register points at them, and `allocate` takes the labels of the cells away. So `select` is
//! asked again which cell it made for what, and each label is followed to its address.

use std::any::Any;
use std::collections::HashMap;

use rungs_framework::inspect::Plan;
use rungs_framework::{Context, Machine, Name, Rung};
use rungs_machines::acc::{Instruction, Operand};
use rungs_machines::{Assembly, Instruction as _};
use rungs_passes::ir::flat;

use super::coder::Cell;
use super::frames::{Home, stacked_word};
use super::runtime::MEMORY;
use super::select::translate;
use crate::{Emitter, FrameMap, Leads, Object};

/// Finds the frames of the last of `rungs`, if they go back to the input of `select`.
pub fn frame_map(rungs: &[Rung]) -> Option<Box<dyn FrameMap>> {
    let tree: &flat::Tree = rungs.iter().rev().find_map(program)?;
    let context = Context::new(Instruction::WORD);
    let code = translate(tree, Emitter::new(tree.names(), &context)).ok()?;

    let labelled = rungs.iter().rev().filter_map(|rung| rung.program.addresses());
    let labels = labelled.map(|addresses| addresses.labels).find(|labels| !labels.is_empty())?;
    let gathered = gathered(rungs);
    let address = |label: Name| {
        let (block, within) = gathered.get(&label).copied().unwrap_or((label, 0));
        Some(*labels.get(&block)? as i64 + i64::from(within))
    };
    let cells = code.cells.labels.iter();
    let routines = tree[&tree.root()].routines.iter().map(|routine| tree[routine].name);
    Some(Box::new(Map {
        cells: cells.filter_map(|(&cell, &label)| Some((cell, address(label)?))).collect(),
        homes: routines.map(|routine| (routine, code.storage.home(routine))).collect(),
        memory: address(MEMORY.into()),
        stack_start: code.storage.stack_start,
    }))
}

struct Map {
    /// The address of each cell.
    cells: HashMap<Cell, i64>,
    homes: HashMap<Name, Home>,
    memory: Option<i64>,
    stack_start: i64,
}

impl FrameMap for Map {
    fn pointer(&self, plan: &Plan, machine: &dyn Machine) -> Option<i64> {
        match self.homes.get(&plan.routine)? {
            Home::Fixed { .. } => Some(0),
            Home::Stacked { .. } => {
                machine.word_at(*self.cells.get(&Cell::Frame(plan.routine))?)?.to()
            }
        }
    }

    fn address(&self, plan: &Plan, pointer: i64, offset: i64) -> Option<i64> {
        match self.homes.get(&plan.routine)? {
            Home::Fixed { indexed, origin } if indexed.contains(&offset) => {
                Some(self.memory? + origin + offset)
            }
            Home::Fixed { .. } => {
                self.cells.get(&Cell::Variable(plan.routine, offset as i32)).copied()
            }
            Home::Stacked { offsets } => {
                pointer.checked_add(self.memory? + self.stack_start + stacked_word(offsets, offset))
            }
        }
    }

    fn static_link(&self, _: &Plan, _: i64, _: &dyn Machine) -> Leads {
        Leads::Nowhere
    }
}

/// Where `allocate` has put each label. It leaves the instructions in their order, so the operands
/// before and after it tell.
fn gathered(rungs: &[Rung]) -> HashMap<Name, (Name, u32)> {
    fn operands(rung: &Rung) -> impl Iterator<Item = (Name, u32)> {
        let code = program(rung).map(|Object::<Instruction>(code)| code);
        code.into_iter().flat_map(Assembly::entries).filter_map(|entry| match entry.instruction.1 {
            Operand::Label(label, within) => Some((label, within)),
            Operand::Number(_) => None,
        })
    }
    let pairs = rungs.windows(2).filter(|pair| pair[1].pass.name() == "allocate");
    let moves = pairs.flat_map(|pair| operands(&pair[0]).zip(operands(&pair[1])));
    moves.filter(|(old, new)| old != new).map(|((label, _), new)| (label, new)).collect()
}

fn program<T: Any>(rung: &Rung) -> Option<&T> {
    (&*rung.program as &dyn Any).downcast_ref()
}
