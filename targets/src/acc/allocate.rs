//! Gathers the program's cells into one block, in the order of their names, as the course does.
//!
//! ```text
//!     LOAD,y;               LOAD,data.1+1;
//!     STORE,x;              STORE,data.1;
//!     HALT,0;       =>      HALT,0;
//! y:  BLOCK,1;          data.1:
//! x:  BLOCK,1;              BLOCK,2;
//! ```
//!
//! The cells that belong to the runtime keep their labels, by which `link` finds them.

use std::collections::{BTreeMap, HashMap};

use rungs_framework::{Context, Diagnostic, Name, Names, Pass, Span, pass};
use rungs_machines::acc::{Instruction, Opcode, Operand};
use rungs_machines::{Assembly, Entry, Instruction as _, Line};

use super::runtime::{MEMORY, VALUE};
use crate::Object;

/// The pass `allocate`.
#[derive(Clone)]
pub struct Allocate;

/// Gathers the cells into one block, in the order of their names.
#[pass("allocate")]
impl Allocate {
    fn run(
        &mut self,
        Object(object): &Object<Instruction>,
        _: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let (mut lines, mut sizes) = (Vec::new(), BTreeMap::new());
        for line in &object.lines {
            if let Line::Entry(Entry { instruction: block @ Instruction(Opcode::Block, _), .. }) =
                line
                && let Some(&Line::Label(name)) = lines.last()
                && ![MEMORY, VALUE].contains(&name.as_str())
            {
                lines.pop();
                sizes.insert(name, block.size());
            } else {
                lines.push(line.clone());
            }
        }

        let (mut offsets, mut total) = (HashMap::<Name, usize>::new(), 0);
        for (name, size) in sizes {
            offsets.insert(name, total);
            total += size;
        }
        let total = fit(total)?;

        let mut names = Names::default();
        object.labels()?.into_keys().for_each(|label| names.avoid(label));
        let data = names.fresh("data");
        for line in &mut lines {
            if let Line::Entry(Entry { instruction: Instruction(_, operand), .. }) = line
                && let Operand::Label(name, within) = *operand
                && let Some(offset) = offsets.get(&name)
            {
                *operand = Operand::Label(data, fit(offset + within as usize)?);
            }
        }
        let block = Entry::new(Instruction::number(Opcode::Block, total), Span::NONE);
        lines.extend([Line::Label(data), Line::Entry(block)]);
        Ok(Object(Assembly { notes: object.notes, lines }))
    }
}

fn fit(cells: usize) -> Result<u32, Diagnostic> {
    cells.try_into().map_err(|_| {
        let message = format!("the data need {cells} cells, but a block holds {}", u32::MAX);
        Diagnostic::error("limit", message)
    })
}
