//! Says in words why the interpreter is stuck.

use super::code::{Access, Code, Instruction, Rule};
use super::datum::{Address, Datum, Misstep, Unset};
use crate::Op;

impl Code {
    /// What went wrong at the instruction that has this address.
    pub fn explain(&self, misstep: &Misstep, address: usize) -> String {
        let (instruction, here) = (&self.instructions[address], self.place(address));
        match (misstep, instruction) {
            (Misstep::NoNumber(datum), _) => {
                format!("{}, and is {}{here}", self.history(datum), usage(instruction))
            }
            (Misstep::Disallowed(number), Instruction::Require(Rule::Truth)) => {
                format!("an operand of `&` or `|`{here} is {number}, and not 0 or 1")
            }
            (Misstep::Disallowed(index), _) => {
                format!("the index {index}{here} leads to no element of an array that starts there")
            }
        }
    }

    fn history(&self, datum: &Datum) -> String {
        let Datum::Unset(Unset { spoiled_at, loaded_at }) = datum else { return datum.to_string() };
        let word = match loaded_at.map(|load| &self.instructions[load.get()]) {
            Some(&Instruction::Load(access)) => self.name_of(access),
            _ => "a word".to_owned(),
        };
        match spoiled_at.map(Address::get).map(|at| (at, &self.instructions[at])) {
            Some((at, Instruction::Spoil { by, .. })) => {
                format!("{word} was spoiled by {by}{}", self.place(at))
            }
            _ => format!("{word} was never set"),
        }
    }

    /// A word as the listings name it. Blocks that stand side by side may each have a name for it.
    fn name_of(&self, Access { owner, cell, indexed, .. }: Access) -> String {
        let slots = self.routines[owner as usize].slots.iter();
        let slots = slots.filter(|(slot, first)| (*first..first + slot.size).contains(&cell));
        let names = slots.map(|(slot, _)| match slot.offset {
            None if owner == 0 => format!("`${}`", slot.name),
            None => format!("`%{}`", slot.name),
            Some(_) if indexed || slot.size > 1 => format!("an element of `{}`", slot.name),
            Some(_) => format!("`{}`", slot.name),
        });
        names.reduce(|all, name| format!("{all} or {name}")).unwrap_or("a word".to_owned())
    }

    fn place(&self, address: usize) -> String {
        let span = self.spans[address];
        if span.is_none() { String::new() } else { format!(" at {}", span.start) }
    }
}

/// What an instruction does with a number.
fn usage(instruction: &Instruction) -> &'static str {
    match instruction {
        Instruction::Binary(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::UnsignedDiv) => {
            "computed with"
        }
        Instruction::Binary(_) | Instruction::JumpUnless(_) | Instruction::Require(Rule::Truth) => {
            "tested"
        }
        Instruction::Write(_) => "printed",
        _ => "used as a subscript",
    }
}
