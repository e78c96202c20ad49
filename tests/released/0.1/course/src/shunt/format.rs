//! How a move is written: `frame[2] -> left`.

use std::fmt::{self, Display};

use rungs::machines::{Cursor, Format};
use rungs::{Diagnostic, Op};

use crate::shunt::instruction::{Move, Operand, Port};

impl Format for Move {
    const COMMENT: char = ';';

    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let from = match cursor.peek() {
            Some('0'..='9' | '-') => Operand::Number(cursor.number::<i32>("a word")?.into()),
            _ if cursor.accept('&') => Operand::Label(cursor.label()?),
            _ if cursor.accept('(') => {
                let op = cursor.word("an operator", |c| c != ')', Op::from_word)?;
                cursor.expect(')').map(|()| Operand::Unit(op))?
            }
            _ => port_or_cell(cursor)?,
        };
        cursor.expect_text("->")?;
        Ok(Self { from, to: port_or_cell(cursor)? })
    }
}

fn port_or_cell(cursor: &mut Cursor) -> Result<Operand, Diagnostic> {
    let port = cursor.word("a port", char::is_alphanumeric, Port::from_word)?;
    if !cursor.accept('[') {
        return Ok(Operand::Port(port));
    }
    let offset = cursor.number("an offset")?;
    cursor.expect(']').map(|()| Operand::Cell(port, offset))
}

impl Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [from, to] = [&self.from, &self.to].map(|operand| match operand {
            Operand::Number(number) => number.to_string(),
            Operand::Label(label) => format!("&{label}"),
            Operand::Unit(op) => format!("({op})"),
            Operand::Port(port) => port.to_string(),
            Operand::Cell(port, offset) => format!("{port}[{offset}]"),
        });
        write!(f, "{from:>12} -> {to}")
    }
}
