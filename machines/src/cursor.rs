//! Takes one line of machine code apart.

use rungs_framework::{Diagnostic, Int, Name, Source};

/// A place in one line. Its methods skip the blanks before what they read.
#[derive(Clone)]
pub struct Cursor<'a> {
    source: &'a Source,
    rest: &'a str,
    /// The offset in the file at which the line ends.
    end: usize,
}

impl<'a> Cursor<'a> {
    /// Stands at the start of each line in turn.
    pub fn lines(source: &'a Source) -> impl Iterator<Item = Self> {
        source.lines().map(move |(start, line)| Self {
            source,
            rest: line,
            end: start + line.len(),
        })
    }

    /// The rest of the line, blanks included.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Moves on by so many bytes.
    pub fn advance(&mut self, bytes: usize) {
        self.rest = &self.rest[bytes..];
    }

    /// The next character that is not blank.
    pub fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    /// Takes `wanted`, if it comes next.
    pub fn accept(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.advance(if found { wanted.len_utf8() } else { 0 });
        found
    }

    /// Takes `wanted`, which must come next.
    pub fn expect(&mut self, wanted: char) -> Result<(), Diagnostic> {
        if self.accept(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    /// The same, for a symbol of several characters.
    pub fn expect_text(&mut self, wanted: &str) -> Result<(), Diagnostic> {
        let rest = self.rest.trim_start().strip_prefix(wanted);
        self.rest = rest.ok_or_else(|| self.expected(&format!("`{wanted}`")))?;
        Ok(())
    }

    /// Takes the characters that pass `test`.
    pub fn take(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        self.peek();
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// Takes the characters that pass `test`, and gives what they mean, such as an opcode. If they
    /// mean nothing, the message asks for `what`.
    pub fn word<T>(
        &mut self,
        what: &str,
        test: impl Fn(char) -> bool,
        meaning: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Diagnostic> {
        let mut start = self.clone();
        meaning(self.take(test).trim_end()).ok_or_else(|| start.expected(what))
    }

    /// Takes a label, which must come next.
    pub fn label(&mut self) -> Result<Name, Diagnostic> {
        self.name().ok_or_else(|| self.expected("a label"))
    }

    /// Takes a label or a mnemonic, if one comes next.
    pub fn name(&mut self) -> Option<Name> {
        self.peek().filter(|&first| first.is_ascii_alphabetic() || first == '_')?;
        Some(self.take(is_in_name).into())
    }

    /// Takes a decimal number with an optional sign.
    pub fn integer(&mut self) -> Result<Int, Diagnostic> {
        let mut start = self.clone();
        let sign = if self.accept('-') { "-" } else { ["", "+"][usize::from(self.accept('+'))] };
        let digits = self.take(|c| c.is_ascii_digit());
        Int::parse(&format!("{sign}{digits}")).ok_or_else(|| match digits {
            "" => start.expected("a number"),
            _ => start
                .error(format!("this number has more than {} bits", Int::MAX_BITS))
                .of_kind("limit"),
        })
    }

    /// Takes a number that fits a `T`. `what` is what the message calls it.
    pub fn number<T: TryFrom<i64>>(&mut self, what: &str) -> Result<T, Diagnostic> {
        let mut start = self.clone();
        self.integer().ok().and_then(|number| number.to()).ok_or_else(|| start.expected(what))
    }

    /// The error that `what` should have come next.
    pub fn expected(&mut self, what: &str) -> Diagnostic {
        let found = match self.next_token() {
            "" => "the end of the line".to_owned(),
            token => format!("`{}`", token.escape_debug()),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    /// The error that what comes next is none of the `known` mnemonics, with the nearest of them.
    pub fn unknown<'k>(&mut self, what: &str, known: impl Iterator<Item = &'k str>) -> Diagnostic {
        let known: Vec<&str> = known.collect();
        let error = self.expected(what).help(format!("the machine has {}", known.join(", ")));
        error.suggest(self.next_token(), known)
    }

    /// An error at what comes next.
    pub fn error(&mut self, message: impl Into<String>) -> Diagnostic {
        let length = self.next_token().len();
        Diagnostic::error("syntax", message)
            .at(self.source.span(self.offset()..self.offset() + length))
    }

    /// The offset in the file.
    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn next_token(&mut self) -> &'a str {
        let first = self.peek().map_or(0, char::len_utf8);
        let word = self.clone().take(|c| is_in_name(c) || c == '-');
        &self.rest[..word.len().max(first)]
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.')
}
