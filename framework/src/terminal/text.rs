//! Texts that a program prints.

use std::fmt::{self, Write};
use std::sync::Arc;

use super::{Terminal, Token};

/// The bytes of a text. It prints in quotes, with `\n`, `\t`, `\"`, `\\` and `\xNN`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text(Arc<[u8]>);

impl Text {
    /// Its bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Reads the text that `printed` starts with, and gives what follows its closing quote.
    pub fn unquote(printed: &str) -> Option<(Self, &str)> {
        let mut rest = printed.strip_prefix('"')?;
        let mut bytes = Vec::new();
        loop {
            let (plain, special) = rest.split_at(rest.find(['"', '\\'])?);
            bytes.extend(plain.bytes());
            let (byte, length) = match special.as_bytes() {
                [b'"', ..] => return Some((Self(bytes.into()), &special[1..])),
                [_, b'n', ..] => (b'\n', 2),
                [_, b't', ..] => (b'\t', 2),
                [_, quoted @ (b'"' | b'\\'), ..] => (*quoted, 2),
                [_, b'x', ..] => (u8::from_str_radix(special.get(2..4)?, 16).ok()?, 4),
                _ => return None,
            };
            bytes.push(byte);
            rest = &special[length..];
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let in_hex = |f: &mut fmt::Formatter, bytes: &[u8]| {
            bytes.iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))
        };
        f.write_char('"')?;
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\n' | '\t' | '"' | '\\' => write!(f, "{}", character.escape_default())?,
                    _ if character.is_control() => in_hex(f, character.to_string().as_bytes())?,
                    _ => f.write_char(character)?,
                }
            }
            in_hex(f, chunk.invalid())?;
        }
        f.write_char('"')
    }
}

impl Terminal for Text {
    const EXPECTED: &'static str = "a text in quotes";

    fn print(&self) -> Token {
        Token::Text(self.clone())
    }

    fn read(token: &Token) -> Option<Self> {
        if let Token::Text(text) = token { Some(text.clone()) } else { None }
    }
}

impl From<&[u8]> for Text {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_read_back() {
        let bytes: Vec<u8> = (0..=255).chain("é\u{85}".bytes()).collect();
        let text = Text::from(&bytes[..]);
        assert_eq!(Text::unquote(&format!("{text} rest")), Some((text, " rest")));
    }
}
