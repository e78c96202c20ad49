//! Reads operands, and the labels and numbers in them.

use rungs_framework::{Diagnostic, Name};

use super::encodable::{is_in_label, misspelt};
use super::{Address, Base, Operand, Register, Size, Variable};
use crate::Cursor;

/// What a bare name means.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// The memory at that label.
    Assembler,
    /// A variable.
    Draft,
}

/// An operand as it stands in the text.
pub struct Written<'a> {
    pub operand: Operand,
    /// The size that the name of a register tells.
    pub size: Option<Size>,
    start: Cursor<'a>,
}

impl<'a> Written<'a> {
    /// Reads the operands of an instruction, which may have none.
    pub fn list(dialect: Dialect, cursor: &mut Cursor<'a>) -> Result<Vec<Self>, Diagnostic> {
        if ends_statement(cursor) {
            Ok(Vec::new())
        } else {
            list(cursor, |it| Self::read(dialect, it))
        }
    }

    /// The operand, unless it is a register of another size.
    pub fn sized(&self, wanted: Size) -> Result<Operand, Diagnostic> {
        match (self.operand, self.size) {
            (Operand::Register(register), Some(size)) if size != wanted => {
                let (name, has, needs) = (register.spelling(size), size.bits(), wanted.bits());
                let message = format!("`%{name}` has {has} bits, but this operand needs {needs}");
                let error = self.start.clone().error(message).of_kind("invalid");
                Err(error.help(format!("that part of it is `%{}`", register.spelling(wanted))))
            }
            _ => Ok(self.operand),
        }
    }

    /// The immediate that it must be.
    pub fn number<T: TryFrom<i64>>(&self) -> Result<T, Diagnostic> {
        match self.operand {
            Operand::Immediate(number) if let Ok(number) = number.try_into() => Ok(number),
            _ => Err(self.start.clone().expected("an immediate that fits")),
        }
    }

    fn read(dialect: Dialect, cursor: &mut Cursor<'a>) -> Result<Self, Diagnostic> {
        let (start, mut size) = (cursor.clone(), None);
        let operand = if cursor.accept('$') {
            label(cursor)?
                .map_or_else(|| sum(cursor).map(Operand::from), |it| Ok(Operand::Label(it)))?
        } else if cursor.peek() == Some('%') {
            let (register, part) = register(cursor)?;
            size = Some(part);
            register.into()
        } else if let Some(variable) = variable(dialect, cursor) {
            variable.into()
        } else {
            Operand::Memory(address(dialect, cursor)?)
        };
        Ok(Self { operand, size, start })
    }
}

/// Whether the line ends here, or a comment or another statement starts.
pub fn ends_statement(cursor: &mut Cursor) -> bool {
    matches!(cursor.peek(), None | Some('#' | ';')) || cursor.rest().starts_with("/*")
}

/// Reads one item or more, with commas between them.
pub fn list<'a, T>(
    cursor: &mut Cursor<'a>,
    mut item: impl FnMut(&mut Cursor<'a>) -> Result<T, Diagnostic>,
) -> Result<Vec<T>, Diagnostic> {
    let mut items = vec![item(cursor)?];
    while cursor.accept(',') {
        items.push(item(cursor)?);
    }
    Ok(items)
}

/// Takes a label, if one comes next.
pub fn label(cursor: &mut Cursor) -> Result<Option<Name>, Diagnostic> {
    if !cursor.peek().is_some_and(|first| is_in_label(first) && !first.is_ascii_digit()) {
        return Ok(None);
    }
    let mut start = cursor.clone();
    let label = cursor.take(is_in_label);
    // A Racket name has reached the file as it was.
    let mut next = cursor.rest().chars();
    if let (Some('?' | '!'), _) | (Some('-'), Some('a'..='z' | 'A'..='Z' | '>')) =
        (next.next(), next.next())
    {
        let whole = start.clone().take(|c| is_in_label(c) || "-?!>".contains(c));
        return Err(misspelt(whole).at(start.error("").span));
    }
    if cursor.rest().starts_with("@PLT") {
        cursor.advance("@PLT".len());
    }
    Ok(Some(label.into()))
}

/// Takes numbers with `+` or `-` before each, which the first may lack.
pub fn sum(cursor: &mut Cursor) -> Result<i64, Diagnostic> {
    let mut total: i64 = 0;
    loop {
        let is_negative = !cursor.accept('+') && cursor.accept('-');
        let term = magnitude(cursor)?.cast_signed();
        total = if is_negative { total.wrapping_sub(term) } else { total.wrapping_add(term) };
        if !matches!(cursor.peek(), Some('+' | '-')) {
            return Ok(total);
        }
    }
}

/// Takes one character of a text in quotes, or one escape, and adds its bytes.
pub fn character(cursor: &mut Cursor, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
    let rest = cursor.rest();
    let Some(first) = rest.chars().next() else { return Err(cursor.expected("a closing quote")) };
    let Some(escape) = rest.strip_prefix('\\') else {
        bytes.extend(&rest.as_bytes()[..first.len_utf8()]);
        cursor.advance(first.len_utf8());
        return Ok(());
    };
    let number = |digits: &str, radix, most| {
        let length = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((u32::from_str_radix(&digits[..length], radix).ok()? as u8, length))
    };
    let escaped = match escape.bytes().next() {
        Some(b'n') => Some((b'\n', 1)),
        Some(b't') => Some((b'\t', 1)),
        Some(b'r') => Some((b'\r', 1)),
        Some(b'b') => Some((0x08, 1)),
        Some(b'f') => Some((0x0c, 1)),
        Some(itself @ (b'\\' | b'"' | b'\'')) => Some((itself, 1)),
        Some(b'x') => number(&escape[1..], 16, 2).map(|(byte, length)| (byte, 1 + length)),
        _ => number(escape, 8, 3),
    };
    let (byte, length) = escaped.ok_or_else(|| cursor.error("there is no such escape"))?;
    bytes.push(byte);
    cursor.advance(1 + length);
    Ok(())
}

fn magnitude(cursor: &mut Cursor) -> Result<u64, Diagnostic> {
    let mut start = cursor.clone();
    if cursor.accept('\'') {
        let mut bytes = Vec::new();
        character(cursor, &mut bytes)?;
        cursor.accept('\'');
        return if let [byte] = bytes[..] {
            Ok(byte.into())
        } else {
            Err(start.expected("one byte"))
        };
    }
    let text = cursor.take(|c| c.is_ascii_alphanumeric());
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', _, ..] => (8, &text[1..]),
        _ => (10, text),
    };
    u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => {
            start.error("this number has more than 64 bits").of_kind("invalid")
        }
        _ if radix == 8 => start.expected("a number").help("a leading 0 makes a number octal"),
        _ => start.expected("a number"),
    })
}

fn register(cursor: &mut Cursor) -> Result<(Register, Size), Diagnostic> {
    cursor.expect('%')?;
    let mut start = cursor.clone();
    let name = cursor.take(|c| c.is_ascii_alphanumeric());
    let known = || Register::parts().map(|(register, size)| register.spelling(size));
    Register::spelt(name).ok_or_else(|| start.expected("a register").suggest(name, known()))
}

fn whole_register(cursor: &mut Cursor) -> Result<Register, Diagnostic> {
    let start = cursor.clone();
    let (register, size) = register(cursor)?;
    Written { operand: register.into(), size: Some(size), start }.sized(Size::Quad)?;
    Ok(register)
}

/// A name that goes on, as in `name(%rip)`, is a label even in a draft.
fn variable(dialect: Dialect, cursor: &mut Cursor) -> Option<Variable> {
    let mut ahead = Some(cursor.clone()).filter(|_| dialect == Dialect::Draft)?;
    let is_pointer = ahead.accept('^');
    let name = label(&mut ahead).ok()??;
    if matches!(ahead.clone().peek(), Some('(' | '+' | '-')) {
        return None;
    }
    *cursor = ahead;
    Some(Variable { name, is_pointer })
}

fn address(dialect: Dialect, cursor: &mut Cursor) -> Result<Address, Diagnostic> {
    const RIP: &str = "%rip";
    let label = label(cursor)?;
    let displacement = match (label, cursor.peek()) {
        (_, Some('+' | '-')) | (None, Some('0'..='9')) => sum(cursor)?,
        (Some(_), _) | (_, Some('(')) => 0,
        _ => return Err(cursor.expected("an operand")),
    };
    let mut address = Address { label, displacement, base: Base::None, index: None };
    if !cursor.accept('(') {
        return Ok(address);
    }
    if let Some(variable) = variable(dialect, cursor) {
        address.base = variable.into();
    } else if cursor
        .peek()
        .and(cursor.rest().get(..RIP.len()))
        .is_some_and(|it| it.eq_ignore_ascii_case(RIP))
    {
        cursor.advance(RIP.len());
        address.base = Base::Rip;
    } else if cursor.peek() != Some(',') {
        address.base = whole_register(cursor)?.into();
    }
    if cursor.accept(',') {
        let index = whole_register(cursor)?;
        let scale = if cursor.accept(',') { cursor.number("a scale")? } else { 1 };
        address.index = Some((index, scale));
    }
    cursor.expect(')').map(|()| address)
}
