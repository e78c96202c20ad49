//! Gives each variable one of two registers, or else a slot.

use std::collections::BTreeMap;

use rungs::flow::{Blocks, Costs, Interference, colour, slots};
use rungs::prelude::*;

use crate::describe::Location;
use crate::ir::blocks::{self, Place, PlaceId, Program, ProgramId};

/// The pass `allocate`.
#[derive(Clone, Default)]
pub struct Allocate {
    registers: BTreeMap<Location, usize>,
    slots: BTreeMap<Location, usize>,
}

// ANCHOR: pass
/// Puts a register or a slot in place of each variable.
#[pass("allocate", blocks => blocks)]
impl Allocate {
    fn program(&mut self, cx: &Cx, program: &ProgramId) -> ProgramId {
        let routine = &blocks::Language::routines(cx.input())[0];
        let (graph, costs) = (Interference::of(routine), Costs::of(routine));
        let colouring = colour(&graph, &costs, &[1, 0], Location::register);
        (self.registers, self.slots) = (colouring.registers, slots(&graph, colouring.spilled));

        let Program { blocks } = &cx[program];
        cx.program(blocks.iter().map(|block| self.block(cx, block)))
    }

    fn place(&mut self, cx: &Cx, place: &PlaceId) -> PlaceId {
        match &cx[place] {
            Place::Variable { name } => match self.registers.get(&Location::Variable(*name)) {
                Some(&register) => cx.register(register),
                None => cx.slot(self.slots[&Location::Variable(*name)]),
            },
        }
    }
}
// ANCHOR_END: pass
