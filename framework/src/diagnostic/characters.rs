//! Characters that mislead: how to name them in a message, and keep them from the terminal.

const FULL_WIDTH: std::ops::RangeInclusive<char> = '\u{ff01}'..='\u{ff5e}';
/// How far each full-width form lies from its ASCII character.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

/// What a character outside printable ASCII is, and what to type in its place.
pub fn advice(found: char) -> Option<String> {
    let code = code(found);
    Some(match found {
        ' '..='~' | '\t' | '\n' => return None,
        _ if let Some((what, plain)) = look_alike(found) => {
            format!("`{found}` ({code}) is {what}; type `{plain}` in its place")
        }
        _ if found.is_whitespace() => {
            format!("{code} is a special space; type a plain space in its place")
        }
        _ if found.is_control() || is_invisible(found) => {
            format!("{code} is an invisible character; delete it, or retype the line")
        }
        _ if found.is_alphabetic() => {
            format!("`{found}` ({code}) is not one of the letters A to Z")
        }
        _ => format!("`{found}` ({code}) is not ASCII; write it with plain signs"),
    })
}

/// The number by which Unicode knows a character.
pub fn code(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

/// If a character stands for some of ASCII: what it is, and what it stands for.
pub fn look_alike(found: char) -> Option<(&'static str, String)> {
    let (what, plain) = match found {
        '“' | '”' | '„' | '«' | '»' | '″' => ("a curly quote", "\""),
        '‘' | '’' | '‚' | '´' | '′' => ("a curly quote", "'"),
        '‐'..='―' => ("a dash", "-"),
        '−' => ("a typeset minus", "-"),
        '×' | '·' | '∗' | '⋅' => ("a multiplication sign", "*"),
        '÷' | '∕' | '⁄' => ("a division sign", "/"),
        '≤' | '⩽' => ("a typeset comparison", "<="),
        '≥' | '⩾' => ("a typeset comparison", ">="),
        '≔' | '←' => ("a typeset assignment", ":="),
        '…' => ("an ellipsis", ".."),
        '。' => ("an ideographic full stop", "."),
        '、' => ("an ideographic comma", ","),
        '【' => ("a full-width bracket", "["),
        '】' => ("a full-width bracket", "]"),
        '\u{37e}' => ("a Greek question mark", ";"),
        _ if FULL_WIDTH.contains(&found) => {
            let plain = char::from_u32(u32::from(found) - FULL_WIDTH_OFFSET)?;
            return Some(("a full-width character", plain.to_string()));
        }
        _ => return None,
    };
    Some((what, plain.to_owned()))
}

/// The text with each look-alike replaced by what it stands for.
pub fn retyped(text: &str) -> String {
    text.chars().map(|c| look_alike(c).map_or_else(|| c.to_string(), |(_, plain)| plain)).collect()
}

/// What a file that could not be read is, if it is no program's text, and what to do.
pub fn not_a_program(text: &str) -> Option<(&'static str, &'static str)> {
    const SAVE_AS_TEXT: &str = "save the program as plain text, in UTF-8, and name that file";
    Some(match text {
        _ if text.trim().is_empty() => ("empty", "write a program in it, and save it"),
        _ if text.starts_with("{\\rtf") => ("rich text (RTF)", SAVE_AS_TEXT),
        _ if text.starts_with("%PDF-") => ("a PDF document", SAVE_AS_TEXT),
        _ if text.starts_with("PK\u{3}\u{4}") => ("a Word document or a ZIP archive", SAVE_AS_TEXT),
        _ if is_binary(text) => ("binary, not text", SAVE_AS_TEXT),
        _ => return None,
    })
}

/// A stray control character or two, as a comment may have, do not make a file binary.
pub fn is_binary(text: &str) -> bool {
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    controls > 2 && controls * 32 > text.chars().count()
}

/// The text with a stand-in for each character that would steer a terminal.
pub fn printable(text: &str) -> String {
    let steers = |c: char| (c.is_control() && !matches!(c, '\t' | '\n')) || is_invisible(c);
    text.replace(steers, "\u{fffd}")
}

/// A line as it can be shown, with as many characters as it had.
///
/// A file that is not Unicode has been read as Windows-1252. Western words have an accent here and
/// there, so a long run of such characters is some other script, and would show as nonsense.
pub fn legible(line: &str, is_legacy: bool) -> String {
    let is_foreign = |c: &char| !c.is_ascii() && !c.is_whitespace();
    let characters: Vec<char> = printable(line).chars().collect();
    let runs = characters.chunk_by(|one, next| is_foreign(one) == is_foreign(next));
    runs.flat_map(|run| {
        let is_garbled = is_legacy && run.len() > 2 && is_foreign(&run[0]);
        run.iter().map(move |&c| if is_garbled { '?' } else { c })
    })
    .collect()
}

fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
    )
}
