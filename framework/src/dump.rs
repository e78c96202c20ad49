//! The text in which a rung is saved.
//!
//! ```text
//! rungs-ir 1 language=tiny target=tm chain=plain pass=resolve source="fact.tny"
//! begin
//!   read x                @5:1
//! ```

use std::fmt;

use crate::{Diagnostic, Position, Source, Span, Step, Text};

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
        let first = file.line(1).unwrap_or_default();
        let header = Header::parse(first).map_err(|error| error.at(file.span(0..first.len())))?;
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
    /// The header of the same program's dump after `step`.
    pub fn after(&self, step: &Step) -> Self {
        Self {
            pass: step.name().to_owned(),
            stands_for: step.stands_for().map(str::to_owned),
            ..self.clone()
        }
    }

    fn parse(line: &str) -> Result<Self, Diagnostic> {
        let error = |message: String| {
            let shape = "language=… target=… chain=… pass=… source=\"…\"";
            let help = format!("a dump starts `{MAGIC} {VERSION} {shape}`");
            Diagnostic::error("syntax", message).help(help)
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
            source: source
                .ok_or_else(|| error("the first line has no `source=\"…\"`".to_owned()))?,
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
