//! AM's text, as the lecture prints it.
//!
//! ```text
//! [ADDRESS ":"] MNEMONIC ["(" operand ("," operand)* ")"] [";"]
//! ```

use std::fmt;

use rungs_framework::Diagnostic;

use super::{Address, Cell, Instruction, Operator};
use crate::{Cursor, Format};

impl Format for Instruction {
    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut start = cursor.clone();
        let instruction =
            match cursor.take(|c| c.is_ascii_alphabetic()).to_ascii_uppercase().as_str() {
                "LIT" => Self::Lit(bracketed(cursor, |cursor| cursor.integer())?),
                "LOAD" => Self::Load(bracketed(cursor, cell)?),
                "STORE" => Self::Store(bracketed(cursor, cell)?),
                "LOADI" => Self::LoadIndexed(bracketed(cursor, cell)?),
                "STOREI" => Self::StoreIndexed(bracketed(cursor, cell)?),
                "JMP" => Self::Jump(bracketed(cursor, address)?),
                "JFALSE" | "JMC" => Self::JumpFalse(bracketed(cursor, address)?),
                "CALL" => bracketed(cursor, |cursor| {
                    let to = address(cursor)?;
                    Ok(Self::Call {
                        to,
                        links: next(cursor, LINKS)?,
                        variables: next(cursor, "a number of variables")?,
                    })
                })?,
                "BOUNDS" => bracketed(cursor, |cursor| {
                    Ok(Self::Bounds(cursor.number("a bound")?, next(cursor, "a bound")?))
                })?,
                "RET" => Self::Return,
                "NOT" => Self::Not,
                "READ" => Self::Read,
                "WRITE" => Self::Write,
                "MUL" => Self::Operate(Operator::Mult),
                other => Self::Operate(
                    Operator::from_word(other).ok_or_else(|| start.expected("an instruction"))?,
                ),
            };
        cursor.accept(';');
        Ok(instruction)
    }

    fn parse_address(cursor: &mut Cursor) -> Result<Option<usize>, Diagnostic> {
        if !cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
            return Ok(None);
        }
        let mut start = cursor.clone();
        match cursor.number("an address")? {
            0 => Err(start.error("the first address is 1")),
            address => cursor.expect(':').map(|()| Some(address)),
        }
    }

    fn listed(&self, address: usize) -> String {
        format!("{address} : {self}")
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Lit(value) => write!(f, "LIT({value});"),
            Self::Load(Cell { links, offset }) => write!(f, "LOAD({links},{offset});"),
            Self::Store(Cell { links, offset }) => write!(f, "STORE({links},{offset});"),
            Self::LoadIndexed(Cell { links, offset }) => write!(f, "LOADI({links},{offset});"),
            Self::StoreIndexed(Cell { links, offset }) => write!(f, "STOREI({links},{offset});"),
            Self::Jump(to) => write!(f, "JMP({to});"),
            Self::JumpFalse(to) => write!(f, "JFALSE({to});"),
            Self::Call { to, links, variables } => write!(f, "CALL({to},{links},{variables});"),
            Self::Bounds(low, high) => write!(f, "BOUNDS({low},{high});"),
            Self::Operate(operator) => write!(f, "{operator};"),
            Self::Return => write!(f, "RET;"),
            Self::Not => write!(f, "NOT;"),
            Self::Read => write!(f, "READ;"),
            Self::Write => write!(f, "WRITE;"),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::At(address) => address.fmt(f),
            Self::Label(label) => label.fmt(f),
        }
    }
}

const LINKS: &str = "a difference of levels";

fn bracketed<T>(
    cursor: &mut Cursor,
    inside: fn(&mut Cursor) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    cursor.expect('(')?;
    let operands = inside(cursor)?;
    cursor.expect(')').map(|()| operands)
}

fn cell(cursor: &mut Cursor) -> Result<Cell, Diagnostic> {
    Ok(Cell { links: cursor.number(LINKS)?, offset: next(cursor, "an offset")? })
}

fn address(cursor: &mut Cursor) -> Result<Address, Diagnostic> {
    cursor.name().map_or_else(
        || cursor.number("an address").map(Address::At),
        |label| Ok(Address::Label(label)),
    )
}

fn next<T: TryFrom<i64>>(cursor: &mut Cursor, what: &str) -> Result<T, Diagnostic> {
    cursor.expect(',')?;
    cursor.number(what)
}
