//! Says in words why the interpreter is stuck.

use super::code::{Access, Code, Instruction, Question, Rule};
use super::datum::{Address, Datum, Misstep, Unset};
use crate::Op;

impl Code {
    /// What went wrong at the instruction that has this address.
    pub fn explain(&self, misstep: &Misstep, address: usize) -> String {
        let (instruction, here) = (&self.instructions[address], self.place(address));
        match (misstep, instruction) {
            (Misstep::Misused(datum), _) => {
                format!("{} is {}{here}", self.subject(datum), usage(instruction))
            }
            (Misstep::Arguments { wanted, given }, _) => {
                format!("the call{here} has {given} arguments, but its function takes {wanted}")
            }
            (Misstep::Disallowed(number), Instruction::Require(Rule::Truth)) => {
                format!("an operand of `&` or `|`{here} is {number}, and not 0 or 1")
            }
            (Misstep::Disallowed(index), _) => {
                format!("the index {index}{here} leads to no element of an array that starts there")
            }
        }
    }

    fn subject(&self, datum: &Datum) -> String {
        match datum {
            Datum::Int(number) => format!("the number {number}"),
            Datum::Unset(unset) => format!("{}, and", self.history(*unset)),
            Datum::Object(_) | Datum::Shared(_) => "an object".to_owned(),
            Datum::Closure(_) | Datum::Function(_) => "a function".to_owned(),
        }
    }

    fn history(&self, Unset { spoiled_at, loaded_at }: Unset) -> String {
        let word = match loaded_at.map(|load| &self.instructions[load.get()]) {
            Some(&Instruction::Load(access)) => self.name_of(access),
            Some(Instruction::LoadField) => "a field".to_owned(),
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
            None if self.calls_to_main == 0 => format!("`{}`", slot.name),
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

/// What an instruction does with its operand.
fn usage(instruction: &Instruction) -> &'static str {
    match instruction {
        Instruction::Binary(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::UnsignedDiv) => {
            "computed with"
        }
        Instruction::Binary(_) | Instruction::JumpUnless(_) | Instruction::Require(Rule::Truth) => {
            "tested"
        }
        Instruction::Write(_) => "printed",
        Instruction::Invoke { .. } => "called",
        Instruction::LoadField | Instruction::StoreField => "used to find a field",
        Instruction::Ask(Question::Length) => "asked for its length",
        Instruction::Ask(Question::Arity) => "asked for its arity",
        Instruction::Ask(_) | Instruction::Identical => "tested",
        Instruction::Free => "freed",
        Instruction::Allocate | Instruction::Primitive(..) => "used as a number",
        _ => "used as a subscript",
    }
}
