//! A running program's input and output.

use std::io::{BufRead, BufReader, BufWriter, ErrorKind, Read, Write};

use crate::{Exhausted, Int, Reading, Stop, Trap, Word, Writing};

/// The two streams of a run. Every machine reads and writes numbers through this, so all do it
/// alike. What was written appears before the program waits for input.
///
/// Bytes are read as they are. Numbers are read however their text was saved, by a rule that looks
/// no further than the end of the number. Code for um follows the same rule for itself.
pub struct Io<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: BufWriter<&'a mut dyn Write>,
}

impl<'a> Io<'a> {
    /// Takes the streams, and buffers them.
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Self { input: BufReader::new(input), output: BufWriter::new(output) }
    }

    /// Takes a value from the input.
    pub fn read(&mut self, how: Reading, word: Word) -> Result<Int, Stop> {
        if how == Reading::Byte {
            return Ok(self.read_byte()?.map_or(Int::from(-1), Int::from));
        }
        let text = self.read_token()?;
        let negative = text.strip_prefix('-').is_some_and(|digits| digits.contains(|c| c != '0'));
        if how == Reading::Unsigned && negative {
            return Err(Trap::Input.into());
        }
        word.parse(&text)
    }

    /// Gives a value to the output.
    pub fn write(&mut self, how: Writing, word: Word, value: &Int) -> Result<(), Stop> {
        super::effort::spend_on_digits(value)?;
        match how {
            Writing::Line => writeln!(self.output, "{value}")?,
            Writing::Number => write!(self.output, "{value}")?,
            Writing::Unsigned => write!(self.output, "{}", word.unsigned(value))?,
            Writing::Byte => self.write_byte(value.to().ok_or(Trap::Output)?)?,
        }
        Ok(())
    }

    /// Takes one byte, unless the input has ended.
    pub fn read_byte(&mut self) -> Result<Option<u8>, Stop> {
        let byte = self.peek()?;
        self.input.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// Gives one byte.
    pub fn write_byte(&mut self, byte: u8) -> Result<(), Stop> {
        Ok(self.output.write_all(&[byte])?)
    }

    /// The next byte, which stays in the input.
    pub fn peek(&mut self) -> Result<Option<u8>, Stop> {
        if self.input.buffer().is_empty() {
            self.flush()?;
        }
        loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                buffer => return Ok(buffer?.first().copied()),
            }
        }
    }

    /// Skips white space, and says whether anything follows.
    pub fn has_more(&mut self) -> Result<bool, Stop> {
        Ok(self.skip_blanks()?.is_some())
    }

    /// Sends on what has been written.
    pub fn flush(&mut self) -> Result<(), Stop> {
        Ok(self.output.flush()?)
    }

    /// The characters up to the next white space.
    fn read_token(&mut self) -> Result<String, Stop> {
        const LONGEST: usize = 1 << 24;
        let mut token = String::new();
        let mut next = self.skip_blanks()?;
        while let Some(byte) = next.filter(|&byte| !is_space(byte)) {
            if !matches!(byte, b'0'..=b'9' | b'+' | b'-') {
                return Err(Trap::Input.into());
            }
            if token.len() == LONGEST {
                return Err(Exhausted::Integer.into());
            }
            token.push(byte.into());
            self.input.consume(1);
            next = self.peek_character()?;
        }
        Ok(token)
    }

    /// Skips what may stand before a number, and gives the byte that follows.
    fn skip_blanks(&mut self) -> Result<Option<u8>, Stop> {
        loop {
            match self.peek_character()? {
                Some(byte) if is_space(byte) || BYTE_ORDER_MARKS.contains(&byte) => {
                    self.input.consume(1);
                }
                other => return Ok(other),
            }
        }
    }

    /// The byte that tells what the next character is. In UTF-16 a zero stands between any two
    /// such bytes, and in UTF-8 one more stands before a no-break space.
    fn peek_character(&mut self) -> Result<Option<u8>, Stop> {
        for padding in [0, 0xc2] {
            if self.peek()? == Some(padding) {
                self.input.consume(1);
            }
        }
        self.peek()
    }
}

/// The bytes of the marks of UTF-8 and UTF-16.
const BYTE_ORDER_MARKS: [u8; 5] = [0xef, 0xbb, 0xbf, 0xfe, 0xff];

fn is_space(byte: u8) -> bool {
    const VERTICAL_TAB: u8 = 0x0b;
    const CONTROL_Z: u8 = 0x1a;
    const NO_BREAK_SPACE: u8 = 0xa0;
    byte.is_ascii_whitespace() || matches!(byte, VERTICAL_TAB | CONTROL_Z | NO_BREAK_SPACE)
}
