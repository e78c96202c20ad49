//! What a pass may assume of the cells that ACC's code names.

use std::any::Any;
use std::collections::HashMap;

use rungs_framework::{Assumption, Diagnostic, Ir, Machine, Name, Settings};
use rungs_machines::acc::{Instruction, Opcode, Operand};
use rungs_machines::{Entry, Instruction as _, Line};

use crate::Object;

/// The assumption that each cell lies inside the block by whose label it is named. Only then can
/// blocks be moved, and two cells be told apart by their names.
#[derive(Clone, Copy, Debug)]
pub struct CellsInBlocks;

impl Assumption for CellsInBlocks {
    fn verify(&self, program: &dyn Ir, _: &dyn Machine, _: &Settings) -> Result<(), Diagnostic> {
        let Some(Object::<Instruction>(code)) = (program as &dyn Any).downcast_ref() else {
            return Ok(());
        };
        let blocks = code.lines.windows(2).filter_map(|pair| match pair {
            [
                Line::Label(name),
                Line::Entry(Entry { instruction: block @ Instruction(Opcode::Block, _), .. }),
            ] => Some((*name, block.size())),
            _ => None,
        });
        let sizes: HashMap<Name, usize> = blocks.collect();
        code.entries().try_for_each(
            |Entry { instruction: Instruction(opcode, operand), span, .. }| {
                use Opcode::*;
                match (opcode, operand) {
                    (Add | Sub | Mul | Div | Load | Store | Read, Operand::Label(name, within))
                        if sizes.get(name).is_none_or(|&size| *within as usize >= size) =>
                    {
                        let message =
                            format!("`{name}` labels no block that has the cell {within}");
                        Err(Diagnostic::error("invalid", message).at(*span))
                    }
                    _ => Ok(()),
                }
            },
        )
    }

    fn is_firm(&self) -> bool {
        false
    }
}
