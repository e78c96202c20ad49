//! AM's text, as the lecture prints it.
//!
//! ```text
//! [ADDRESS ":"] MNEMONIC ["(" operand ("," operand)* ")"] [";"]
//! ```

use std::fmt;

use rungs_framework::{Diagnostic, Terminal};

use super::{Address, Cell, Instruction, Operator};
use crate::{Cursor, Format};

impl Format for Instruction {
    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut start = cursor.clone();
        let mnemonic = cursor.take(|c| c.is_ascii_alphabetic()).to_ascii_uppercase();
        let with_shape = |error: Diagnostic| match SHAPES.iter().find(|it| name(it) == mnemonic) {
            Some(shape) => error.help(format!("it is written `{shape};`")),
            None => error,
        };
        let Some(instruction) = instruction(&mnemonic, cursor).map_err(with_shape)? else {
            let known =
                SHAPES.iter().map(|shape| name(shape)).chain(Operator::WORDS.iter().copied());
            return Err(start.unknown("an instruction", known));
        };
        if cursor.clone().accept('(') {
            return Err(cursor
                .expected("`;`")
                .help(format!("`{mnemonic}` takes no more operands")));
        }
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

/// How each instruction but the operators is written.
const SHAPES: &[&str] = &[
    "LIT(number)",
    "LOAD(dif,off)",
    "STORE(dif,off)",
    "LOADI(dif,off)",
    "STOREI(dif,off)",
    "JMP(address)",
    "JFALSE(address)",
    "CALL(address,dif,loc)",
    "BOUNDS(low,high)",
    "RET",
    "NOT",
    "READ",
    "WRITE",
];

fn name(shape: &str) -> &str {
    shape.split_once('(').map_or(shape, |(name, _)| name)
}

/// Reads the operands of `mnemonic`, if it is one.
fn instruction(mnemonic: &str, cursor: &mut Cursor) -> Result<Option<Instruction>, Diagnostic> {
    Ok(Some(match mnemonic {
        "LIT" => Instruction::Lit(bracketed(cursor, |cursor| cursor.integer())?),
        "LOAD" => Instruction::Load(bracketed(cursor, cell)?),
        "STORE" => Instruction::Store(bracketed(cursor, cell)?),
        "LOADI" => Instruction::LoadIndexed(bracketed(cursor, cell)?),
        "STOREI" => Instruction::StoreIndexed(bracketed(cursor, cell)?),
        "JMP" => Instruction::Jump(bracketed(cursor, address)?),
        "JFALSE" | "JMC" => Instruction::JumpFalse(bracketed(cursor, address)?),
        "CALL" => bracketed(cursor, |cursor| {
            let to = address(cursor)?;
            Ok(Instruction::Call {
                to,
                links: next(cursor, LINKS)?,
                variables: next(cursor, "a number of variables")?,
            })
        })?,
        "BOUNDS" => bracketed(cursor, |cursor| {
            Ok(Instruction::Bounds(cursor.number("a bound")?, next(cursor, "a bound")?))
        })?,
        "RET" => Instruction::Return,
        "NOT" => Instruction::Not,
        "READ" => Instruction::Read,
        "WRITE" => Instruction::Write,
        "MUL" => Instruction::Operate(Operator::Mult),
        other => return Ok(Operator::from_word(other).map(Instruction::Operate)),
    }))
}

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
