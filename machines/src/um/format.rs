//! UM's two formats. Its file is nothing but words, each with its highest byte first. It has no
//! text of its own, so dumps use this one, in which a `;` may stand between instructions.
//!
//! ```text
//! [ADDRESS ":"] operator register "," …       only the registers that it uses
//! [ADDRESS ":"] "ortho" register "," (NUMBER | label)
//! [ADDRESS ":"] "word" NUMBER
//! ```

use std::fmt;

use rungs_framework::{Diagnostic, Span, ensure_room};

use super::instruction::{mark, marked_word};
use super::{Instruction, MAX_VALUE, Operator, Register, Value};
use crate::reader::ENTRY_BYTES;
use crate::{Code, Cursor, Entry, Format, Instruction as _, Notes};

/// The words of array 0. An address that the code leaves out gets 0, which does nothing.
pub(super) fn words(code: &Code<Instruction>) -> Result<Vec<u32>, Diagnostic> {
    code.check(code.entries.len().max(MAX_VALUE as usize + 1))?;
    let mut words = vec![0; code.end()];
    for (address, entry) in &code.entries {
        words[*address] = marked_word(entry).ok_or_else(|| {
            let message = format!("an operand of `{}` is too large", entry.instruction);
            Diagnostic::error("invalid", message).at(entry.span)
        })?;
    }
    Ok(words)
}

/// Reads a file. No bit is lost: a word that its text would not give back is kept as a number.
pub(super) fn read_binary(name: &str, bytes: &[u8]) -> Result<Code<Instruction>, Diagnostic> {
    let (words, []) = bytes.as_chunks() else {
        let message =
            format!("`{name}` has {} bytes, which is not whole words of four", bytes.len());
        return Err(Diagnostic::error("syntax", message)
            .help("a um file is binary; was this one cut short, or saved as text?"));
    };
    // No text is read, and the machine keeps only the words.
    ensure_room(words.len(), ENTRY_BYTES / 3)?;
    let entries = words.iter().map(|&bytes| u32::from_be_bytes(bytes)).map(|word| {
        let instruction = match Instruction::decode(word) {
            _ if mark(word).is_some() => Instruction::halt(),
            Instruction::Standard(operator, registers)
                if registers[..3 - operator.operands()].iter().any(|&unused| unused != 0) =>
            {
                Instruction::Word(word)
            }
            exact if exact.encode() == Some(word) => exact,
            _ => Instruction::Word(word),
        };
        Entry { instruction, mark: mark(word), span: Span::NONE }
    });
    Ok(Code::new(Notes::default(), entries.enumerate().collect()))
}

impl Format for Instruction {
    const COMMENT: char = '#';

    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut start = cursor.clone();
        let instruction = match cursor.take(|c| c.is_ascii_alphanumeric()) {
            "word" => Self::Word(cursor.number("a number from 0 to 4294967295")?),
            "ortho" => {
                let register = register(cursor)?;
                cursor.expect(',')?;
                Self::Orthography(register, value(cursor)?)
            }
            name => {
                let operator =
                    Operator::from_word(name).ok_or_else(|| start.expected("an operator"))?;
                Self::Standard(operator, registers(cursor, operator.operands())?)
            }
        };
        if cursor.clone().accept(';') {
            cursor.expect(';')?;
        }
        Ok(instruction)
    }

    fn parse_address(cursor: &mut Cursor) -> Result<Option<usize>, Diagnostic> {
        if !cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
            return Ok(None);
        }
        let address = cursor.number("an address")?;
        cursor.expect(':').map(|()| Some(address))
    }

    fn listed(&self, address: usize) -> String {
        format!("{address:5}:  {self}")
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Standard(operator, [a, b, c]) => match operator.operands() {
                0 => write!(f, "{operator}"),
                1 => write!(f, "{operator:7} r{c}"),
                2 => write!(f, "{operator:7} r{b}, r{c}"),
                _ => write!(f, "{operator:7} r{a}, r{b}, r{c}"),
            },
            Self::Orthography(a, Value::Number(number)) => write!(f, "ortho   r{a}, {number}"),
            Self::Orthography(a, Value::Label(label)) => write!(f, "ortho   r{a}, {label}"),
            Self::Word(word) => write!(f, "word    {word}"),
        }
    }
}

fn registers(cursor: &mut Cursor, count: usize) -> Result<[Register; 3], Diagnostic> {
    let mut registers = [0; 3];
    for (position, slot) in registers[3 - count..].iter_mut().enumerate() {
        if position > 0 {
            cursor.expect(',')?;
        }
        *slot = register(cursor)?;
    }
    Ok(registers)
}

fn register(cursor: &mut Cursor) -> Result<Register, Diagnostic> {
    let mut start = cursor.clone();
    match cursor.take(|c| c.is_ascii_alphanumeric()).as_bytes() {
        [b'r', digit @ b'0'..=b'7'] => Ok(digit - b'0'),
        _ => Err(start.expected("a register from r0 to r7")),
    }
}

fn value(cursor: &mut Cursor) -> Result<Value, Diagnostic> {
    if let Some(label) = cursor.name() {
        return Ok(Value::Label(label));
    }
    let mut start = cursor.clone();
    match cursor.integer().ok().and_then(|number| number.to()) {
        Some(number @ ..=MAX_VALUE) => Ok(Value::Number(number)),
        _ => Err(start.expected(&format!("a label or a number from 0 to {MAX_VALUE}"))),
    }
}
