//! PM's macro assembly. A file has labels, and a listing has addresses in their place.
//!
//! ```text
//! [LABEL ":"] (MNEMONIC | "%" MACRO) operand* ["#" comment]
//! ```

use std::fmt;

use rungs_framework::{Diagnostic, Text};

use super::instruction::OPCODES;
use super::{Instruction, Macro, Operand, Primitive};
use crate::{Cursor, Format};

const MACROS: [&str; 9] = [
    "%JMP",
    "%BFALSE",
    "%NOT",
    "%SETUPCALL",
    "%SAVE_CONTEXT",
    "%RESTORE_CONTEXT",
    "%RESERVE",
    "%PUTSTR",
    "%PUTNEWLINE",
];
const LEVEL: &str = "a lexical level";
const COUNT: &str = "a number of words";
const COMMENTS: &str = "a comment starts with `#`";

impl Format for Instruction {
    const COMMENT: char = '#';

    fn parse(cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut start = cursor.clone();
        let mnemonic = cursor.take(|c| c.is_ascii_alphanumeric() || matches!(c, '%' | '_'));
        let instruction = match mnemonic.to_ascii_uppercase().as_str() {
            "ADDR" => Primitive::Addr(cursor.number(LEVEL)?, second(cursor, "an offset")?).into(),
            "PUSH" => Primitive::Push(value(cursor)?).into(),
            "SETD" => Primitive::SetD(cursor.number(LEVEL)?).into(),
            "ILIMIT" => Primitive::ILimit(cursor.number("a limit of at most 32767")?).into(),
            "%JMP" => Macro::Jump(address(cursor)?).into(),
            "%BFALSE" => Macro::BranchFalse(address(cursor)?).into(),
            "%NOT" => Macro::Not.into(),
            "%SETUPCALL" => Macro::SetUpCall(address(cursor)?).into(),
            "%SAVE_CONTEXT" => Macro::SaveContext(cursor.number(LEVEL)?).into(),
            "%RESTORE_CONTEXT" => {
                Macro::RestoreContext(cursor.number(LEVEL)?, second(cursor, COUNT)?).into()
            }
            "%RESERVE" => Macro::Reserve(cursor.number(COUNT)?).into(),
            "%PUTSTR" => Self::PutText(text(cursor)?),
            "%PUTNEWLINE" => Macro::PutNewline.into(),
            other => match OPCODES.iter().find(|(known, _)| *known == other) {
                Some((_, primitive)) => (*primitive).into(),
                None => return Err(unknown(mnemonic, &mut start)),
            },
        };
        end_of_line(&instruction, cursor.clone()).map(|()| instruction)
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
        match self {
            Self::Primitive(primitive) => primitive.fmt(f),
            Self::Macro(call) => call.fmt(f),
            Self::PutText(text) => write!(f, "%PUTSTR {text}"),
        }
    }
}

impl fmt::Display for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(OPCODES[self.opcode()].0)?;
        self.operands().iter().try_for_each(|operand| write!(f, " {operand}"))
    }
}

impl fmt::Display for Macro {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Jump(to) => write!(f, "%JMP {to}"),
            Self::BranchFalse(to) => write!(f, "%BFALSE {to}"),
            Self::Not => write!(f, "%NOT"),
            Self::SetUpCall(back) => write!(f, "%SETUPCALL {back}"),
            Self::SaveContext(level) => write!(f, "%SAVE_CONTEXT {level}"),
            Self::RestoreContext(level, count) => write!(f, "%RESTORE_CONTEXT {level} {count}"),
            Self::Reserve(words) => write!(f, "%RESERVE {words}"),
            Self::PutNewline => write!(f, "%PUTNEWLINE"),
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(word) | Self::Address(word) => word.fmt(f),
            Self::Label(label) => label.fmt(f),
        }
    }
}

fn second(cursor: &mut Cursor, what: &str) -> Result<i16, Diagnostic> {
    cursor.accept(',');
    cursor.number(what)
}

fn address(cursor: &mut Cursor) -> Result<Operand, Diagnostic> {
    match cursor.name() {
        Some(label) => Ok(Operand::Label(label)),
        None => cursor.number("a label or an address").map(Operand::Number),
    }
}

fn value(cursor: &mut Cursor) -> Result<Operand, Diagnostic> {
    if cursor.peek() == Some('\'') {
        return character(cursor).map(|code| Operand::Number(code.into()));
    }
    match cursor.name() {
        Some(name) => Ok(Operand::constant(name).unwrap_or(Operand::Label(name))),
        None => cursor.number("a label, a constant or a 16-bit number").map(Operand::Number),
    }
}

fn character(cursor: &mut Cursor) -> Result<u8, Diagnostic> {
    let (code, length) = match *cursor.rest().as_bytes() {
        [_, b'\\', b'n', b'\'', ..] => (b'\n', 4),
        [_, b'\\', b'r', b'\'', ..] => (b'\r', 4),
        [_, b'\\', b't', b'\'', ..] => (b'\t', 4),
        [_, b'\\', b'0', b'\'', ..] => (0, 4),
        [_, b'\\', quoted @ (b'\\' | b'\'' | b'"'), b'\'', ..] => (quoted, 4),
        [_, plain, b'\'', ..] => (plain, 3),
        _ => return Err(cursor.error("expected one ASCII character in quotes, like 'a' or '\\n'")),
    };
    cursor.advance(length);
    Ok(code)
}

fn text(cursor: &mut Cursor) -> Result<Text, Diagnostic> {
    cursor.peek();
    let Some((text, rest)) = Text::unquote(cursor.rest()) else {
        let error = cursor.error("expected a text in double quotes");
        return Err(error.help(r#"its escapes are \n, \t, \", \\ and \xNN"#));
    };
    if !text.bytes().is_ascii() {
        return Err(cursor.error("pm prints only ASCII, and this text has other characters"));
    }
    cursor.advance(cursor.rest().len() - rest.len());
    Ok(text)
}

fn unknown(mnemonic: &str, cursor: &mut Cursor) -> Diagnostic {
    let error = match mnemonic {
        "%" | "" if matches!(cursor.peek(), Some('%' | ';' | '/' | '*')) => {
            return cursor.expected("an instruction").help(COMMENTS);
        }
        "" => return cursor.expected("an instruction"),
        _ => cursor.error(format!("there is no instruction or macro `{mnemonic}`")),
    };
    error.suggest(mnemonic, OPCODES.iter().map(|(known, _)| *known).chain(MACROS))
}

fn end_of_line(instruction: &Instruction, mut cursor: Cursor) -> Result<(), Diagnostic> {
    let help = match (cursor.peek(), instruction) {
        (None | Some(Instruction::COMMENT), _) => return Ok(()),
        (Some('%' | ';' | '/'), _) => COMMENTS,
        (_, Instruction::Primitive(Primitive::Br | Primitive::Bf)) => {
            "a branch takes its address from the stack; `%JMP` and `%BFALSE` take a label"
        }
        _ => "a line holds one instruction, with just the operands that it takes",
    };
    Err(cursor.expected("the end of the line").help(help))
}
