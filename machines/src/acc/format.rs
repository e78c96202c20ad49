//! ACC's text. The manual's grammar has no addresses, but its listing has, in three columns.
//!
//! ```text
//! [ADDRESS [":"]] OPCODE "," (INTEGER | LABEL ["+" OFFSET]) [";"]
//! ```

use std::fmt;

use rungs_framework::{Diagnostic, Terminal};

use super::{Instruction, Opcode, Operand};
use crate::{Code, Cursor, Entry, Format, Instruction as _, Notes};

impl Format for Instruction {
    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut start = cursor.clone();
        let word = cursor.take(|c| c.is_ascii_alphabetic()).to_ascii_uppercase();
        let opcode = Opcode::from_word(&word)
            .ok_or_else(|| start.unknown("an instruction", Opcode::WORDS.iter().copied()))?;
        let shape = "every instruction has a comma and one operand, as in `LOAD,7;` or `HALT,0;`";
        let operand = cursor.expect(',').and_then(|()| operand(cursor, opcode));
        let operand = operand.map_err(|error| error.help(shape))?;
        cursor.accept(';');
        Ok(Self(opcode, operand))
    }

    fn parse_address(cursor: &mut Cursor) -> Result<Option<usize>, Diagnostic> {
        if !cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
            return Ok(None);
        }
        let mut start = cursor.clone();
        let address = cursor.number("an address")?;
        cursor.accept(':');
        if address == 0 { Err(start.error("the first address is 1")) } else { Ok(Some(address)) }
    }

    fn listed(&self, address: usize) -> String {
        format!("{address:03}  {self}")
    }
}

/// A file in the manual's grammar. Only a directive that does not follow the one before it, as no
/// compiled one does, has its address.
pub(super) fn file(code: &Code<Instruction>) -> String {
    let (mut text, mut next) =
        (code.notes.listing::<Instruction>().to_string(), Instruction::FIRST_ADDRESS);
    for &(address, Entry { ref instruction, mark, .. }) in &code.entries {
        let line =
            if address == next { instruction.to_string() } else { instruction.listed(address) };
        for line in mark.map(Notes::comment::<Instruction>).into_iter().chain([line]) {
            text.extend([&line, "\n"]);
        }
        next = address.saturating_add(instruction.size());
    }
    text
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self(opcode, Operand::Number(number)) => write!(f, "{opcode},{number};"),
            Self(opcode, Operand::Label(label, 0)) => write!(f, "{opcode},{label};"),
            Self(opcode, Operand::Label(label, offset)) => write!(f, "{opcode},{label}+{offset};"),
        }
    }
}

fn operand(cursor: &mut Cursor, opcode: Opcode) -> Result<Operand, Diagnostic> {
    let mut start = cursor.clone();
    Ok(match opcode {
        Opcode::Block => {
            Operand::Number(cursor.number::<u32>("a number of cells below 2^32")?.into())
        }
        Opcode::Write | Opcode::Halt => match cursor.integer() {
            Ok(zero) if zero.is_zero() => Operand::Number(zero),
            _ => return Err(start.expected("`0`")),
        },
        _ => match cursor.name() {
            Some(label) if cursor.accept('+') => Operand::Label(label, cursor.number("an offset")?),
            Some(label) => Operand::Label(label, 0),
            None => Operand::Number(cursor.integer()?),
        },
    })
}
