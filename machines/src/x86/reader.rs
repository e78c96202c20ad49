//! Reads a file: its labels, directives and comments.

use rungs_framework::{Diagnostic, Source, Span, ensure_room};

use super::encodable::{holds, is_in_label, misspelt};
use super::parse_operand::{Dialect, character, ends_statement, label, list, sum};
use super::{Instruction, Line, Program, Section, Size};
use crate::Cursor;
use crate::reader::{BATCH, ENTRY_BYTES};

/// The comment by which a listing says that its program [is lenient](Program::is_lenient).
pub const LENIENT: &str = "# rungs: lenient";

/// Directives that are meant for linkers and debuggers.
const IGNORED: [&str; 6] = [".type", ".size", ".file", ".ident", ".extern", ".loc"];

impl Program {
    /// Reads a draft.
    #[doc(hidden)]
    pub fn read_draft(source: &Source) -> Result<Self, Diagnostic> {
        Self::read_in(Dialect::Draft, source)
    }

    pub(super) fn read_in(dialect: Dialect, source: &Source) -> Result<Self, Diagnostic> {
        read(dialect, source)
            .map_err(|error| error.as_saved_for(source, |retyped| read(dialect, retyped).err()))
    }
}

fn read(dialect: Dialect, source: &Source) -> Result<Program, Diagnostic> {
    let (mut program, mut open_comment, mut granted) = (Program::default(), None, BATCH);
    for mut cursor in Cursor::lines(source) {
        let whole = cursor.rest().trim_start();
        if open_comment.is_none() && (whole.is_empty() || whole.starts_with('#')) {
            let whole = whole.trim_end_matches(|c: char| c.is_whitespace() || c.is_control());
            let text = whole.strip_prefix("# ").or(whole.strip_prefix('#')).unwrap_or_default();
            match text {
                _ if whole == LENIENT => program.is_lenient = true,
                "" if program.lines.is_empty() => {}
                _ => program.push(Line::Comment(text.to_owned()), Span::NONE),
            }
            cursor.advance(cursor.rest().len());
        }
        while cursor.peek().is_some() {
            let (first, rest) = (cursor.offset(), cursor.rest());
            if open_comment.is_some() {
                let Some(length) = rest.find("*/") else { break };
                cursor.advance(length + "*/".len());
                open_comment = None;
            } else if rest.starts_with("/*") {
                cursor.advance("/*".len());
                open_comment = Some(source.span(first..cursor.offset()));
            } else if rest.starts_with('#') || rest.starts_with("//") {
                break;
            } else if !cursor.accept(';') {
                let lines = statement(dialect, &mut cursor)?;
                let text = rest[..cursor.offset() - first].trim_end();
                let span = source.origin(first..first + text.len());
                program.lines.extend(lines.into_iter().map(|line| (line, span)));
            }
        }
        if program.lines.len() >= granted {
            granted = program.lines.len() + BATCH;
            ensure_room(granted, ENTRY_BYTES)?;
        }
    }
    while program.lines.pop_if(|(line, _)| *line == Line::Comment(String::new())).is_some() {}
    let unclosed = |span| Diagnostic::error("syntax", "this comment has no `*/`").at(span);
    open_comment.map_or(Ok(program), |span| Err(unclosed(span)))
}

fn statement(dialect: Dialect, cursor: &mut Cursor) -> Result<Vec<Line>, Diagnostic> {
    let mut ahead = cursor.clone();
    let word = ahead.take(|c| is_in_label(c) || "-?!<>=*+/".contains(c));
    if !word.is_empty() && ahead.accept(':') {
        let mut start = std::mem::replace(cursor, ahead);
        let is_label =
            word.chars().all(is_in_label) && !word.starts_with(|c: char| c.is_ascii_digit());
        return if is_label {
            Ok(vec![Line::Label(word.into())])
        } else {
            Err(misspelt(word).at(start.error("").span))
        };
    }
    let lines = match cursor.peek() {
        Some('.') => directive(cursor)?,
        _ => vec![Instruction::parse(dialect, cursor)?.into()],
    };
    if ends_statement(cursor) { Ok(lines) } else { Err(cursor.expected("the end of the line")) }
}

fn directive(cursor: &mut Cursor) -> Result<Vec<Line>, Diagnostic> {
    let mut start = cursor.clone();
    let name = cursor.take(is_in_label).to_ascii_lowercase();
    let line = match name.as_str() {
        ".globl" | ".global" => {
            let global = |it: &mut Cursor| label(it)?.ok_or_else(|| it.expected("a label"));
            return list(cursor, |it| global(it).map(Line::Global));
        }
        ".byte" => return list(cursor, |it| datum(Size::Byte, it)),
        ".short" | ".word" => return list(cursor, |it| datum(Size::Word, it)),
        ".long" | ".int" => return list(cursor, |it| datum(Size::Long, it)),
        ".quad" => return list(cursor, |it| datum(Size::Quad, it)),
        ".ascii" => return list(cursor, |it| text(it, &[])),
        ".asciz" | ".string" => return list(cursor, |it| text(it, &[0])),
        ".zero" | ".space" | ".skip" => Line::Zero(count(cursor, "a number of bytes", Some)?),
        ".align" | ".balign" => {
            let power = |bytes: u64| Some(bytes.max(1)).filter(|bytes| bytes.is_power_of_two());
            alignment(count(cursor, "a power of two", power)?, cursor)
        }
        ".p2align" => {
            let power = |exponent: u64| (exponent < 32).then(|| 1 << exponent);
            alignment(count(cursor, "a number up to 31", power)?, cursor)
        }
        ".section" => {
            let known = "`.text`, `.data`, `.bss` or `.rodata`";
            let section = cursor.word(known, |c| is_in_label(c) || c == '-', section)?;
            skip_arguments(cursor);
            Line::Section(section)
        }
        ".text" => Line::Section(Section::Text),
        ".data" => Line::Section(Section::Data),
        ".bss" => Line::Section(Section::Bss),
        name if IGNORED.contains(&name) || name.starts_with(".cfi_") => {
            skip_arguments(cursor);
            return Ok(Vec::new());
        }
        _ => {
            let known = [
                ".text", ".data", ".bss", ".section", ".globl", ".align", ".zero", ".quad",
                ".byte", ".ascii",
            ];
            return Err(start.unknown("a directive that rungs knows", known.into_iter()));
        }
    };
    Ok(vec![line])
}

fn section(name: &str) -> Option<Section> {
    match name.strip_prefix('.')?.split('.').next()? {
        "text" => Some(Section::Text),
        "rodata" => Some(Section::ReadOnly),
        "data" => Some(Section::Data),
        "bss" => Some(Section::Bss),
        _ => (name == ".note.GNU-stack").then_some(Section::StackNote),
    }
}

/// What fills the gap does not matter here.
fn alignment(bytes: u64, cursor: &mut Cursor) -> Line {
    if cursor.accept(',') {
        skip_arguments(cursor);
    }
    Line::Align(bytes)
}

fn skip_arguments(cursor: &mut Cursor) {
    cursor.take(|c| !matches!(c, '#' | ';'));
}

fn count(
    cursor: &mut Cursor,
    what: &str,
    meaning: fn(u64) -> Option<u64>,
) -> Result<u64, Diagnostic> {
    let mut start = cursor.clone();
    sum(cursor)?.try_into().ok().and_then(meaning).ok_or_else(|| start.expected(what))
}

fn datum(size: Size, cursor: &mut Cursor) -> Result<Line, Diagnostic> {
    if size == Size::Quad
        && let Some(label) = label(cursor)?
    {
        return Ok(Line::Address(label));
    }
    let mut start = cursor.clone();
    match sum(cursor)? {
        number if holds(size, number) => Ok(Line::Number(size, number)),
        _ => Err(start.expected(&format!("a number of {} bits", size.bits()))),
    }
}

fn text(cursor: &mut Cursor, end: &[u8]) -> Result<Line, Diagnostic> {
    cursor.expect('"')?;
    let mut bytes = Vec::new();
    while !cursor.rest().starts_with('"') {
        character(cursor, &mut bytes)?;
    }
    cursor.advance(1);
    bytes.extend(end);
    Ok(Line::Ascii(bytes))
}
