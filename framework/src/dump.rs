//! The text in which a rung is saved.
//!
//! ```text
//! rungs-ir 1 language=tiny target=tm chain=plain pass=resolve source="fact.tny"
//! begin
//!   read x                @5:1
//! ```

use std::fmt;

use crate::{AnyPass, Diagnostic, Position, Source, Span, Text};

const MAGIC: &str = "rungs-ir";
const VERSION: u32 = 1;

/// The first line of a dump, which says where on which ladder it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// The source language.
    pub language: String,
    /// The machine.
    pub target: String,
    /// Which of the chains between the two.
    pub chain: String,
    /// The pass that gave this program.
    pub pass: String,
    /// If that is no pass of the chain itself: the one whose IR it gave.
    pub stands_for: Option<String>,
    /// The name of the source file.
    pub source: String,
}

/// A dump that has been taken apart.
#[derive(Clone, Debug)]
pub struct Dump {
    /// Its first line.
    pub header: Header,
    /// The rest, without marks, for [`Ir::read`](crate::Ir::read). Code that is read from it has
    /// its positions in the dump itself.
    pub body: Source,
    marks: Vec<Span>,
}

impl Dump {
    /// Whether a file starts as a dump does.
    pub fn starts(file: &Source) -> bool {
        file.text().starts_with(MAGIC)
    }

    /// Takes a file apart.
    pub fn parse(file: &Source) -> Result<Self, Diagnostic> {
        let header = Header::parse(file)?;
        let (mut text, mut marks) = (String::new(), vec![Span::NONE]);
        for (start, line) in file.lines().skip(1) {
            if line.starts_with(MAGIC) {
                let error = Diagnostic::error("syntax", "a second dump starts here");
                let error = error.help("save each dump in a file of its own");
                return Err(error.at(file.span(start..start + MAGIC.len())));
            }
            let (code, mark) = split_mark(line).unwrap_or((line, Span::NONE));
            text.extend(["\n", code]);
            marks.push(mark);
        }
        Ok(Self { header, body: Source::new(file.name(), text), marks })
    }

    /// Whether any line has a mark.
    pub fn has_marks(&self) -> bool {
        self.marks.iter().any(|mark| !mark.is_none())
    }

    /// The body, such that code that is read from it has the positions that it is marked with.
    pub fn marked_body(&self) -> Source {
        self.body.clone().with_marks(self.marks.clone())
    }
}

fn split_mark(line: &str) -> Option<(&str, Span)> {
    let (code, mark) = line.trim_end().rsplit_once('@')?;
    let (line, column) = mark.split_once(':')?;
    let position = Position { line: line.parse().ok()?, column: column.parse().ok()? };
    Some((code.trim_end(), Span::at(position)))
}

impl Header {
    /// The header of the same program's dump after `pass`.
    pub fn after(&self, pass: &AnyPass) -> Self {
        Self {
            pass: pass.name().to_owned(),
            stands_for: pass.stands_for().map(str::to_owned),
            ..self.clone()
        }
    }

    /// Where the value of a field, such as `pass`, stands in the first line of `dump`.
    pub fn place_of(key: &str, dump: &Source) -> Span {
        let (line, key) = (dump.line(1).unwrap_or_default(), format!("{key}="));
        let start = line.find(&key).map_or(0, |at| at + key.len());
        let length = line[start..].find(char::is_whitespace).unwrap_or(line.len() - start);
        dump.span(start..start + length)
    }

    fn parse(file: &Source) -> Result<Self, Diagnostic> {
        let line = file.line(1).unwrap_or_default();
        let error = |message: String| {
            let shape = "language=… target=… chain=… pass=… source=\"…\"";
            let help = format!("a dump starts `{MAGIC} {VERSION} {shape}`");
            Diagnostic::error("syntax", message).at(file.span(0..line.len())).help(help)
        };
        let (words, quoted) = line.split_once("source=").unwrap_or((line, ""));
        let words: Vec<&str> = words.split_whitespace().collect();
        let [MAGIC, version, ref fields @ ..] = words[..] else {
            return Err(error("this is not a dump".to_owned()));
        };
        if version.parse() != Ok(VERSION) {
            return Err(error(format!(
                "this rungs reads dumps of format {VERSION}, not {version}"
            )));
        }
        let field = |key: &str| {
            let value = fields.iter().find_map(|field| field.strip_prefix(key));
            value.map(str::to_owned).ok_or_else(|| error(format!("the first line has no `{key}`")))
        };
        let source =
            Text::unquote(quoted).map(|(name, _)| String::from_utf8_lossy(name.bytes()).into());
        Ok(Self {
            language: field("language=")?,
            target: field("target=")?,
            chain: field("chain=")?,
            pass: field("pass=")?,
            stands_for: field("as=").ok(),
            source: source.ok_or_else(|| {
                error("the first line has no `source=\"…\"`".to_owned())
                    .at(Self::place_of("source", file))
            })?,
        })
    }
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { language, target, chain, pass, stands_for, source } = self;
        let stands_for = stands_for.as_ref().map(|pass| format!(" as={pass}")).unwrap_or_default();
        let source = Text::from(source.as_str());
        write!(f, "{MAGIC} {VERSION} language={language} target={target} chain={chain} ")?;
        write!(f, "pass={pass}{stands_for} source={source}")
    }
}
