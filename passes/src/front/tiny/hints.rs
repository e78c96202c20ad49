//! Advice on the mistakes that people make in TINY. Most are features of some extended TINY.

use crate::front::Mistake;

pub const UNCLOSED: &str = "this comment is never closed with `}`";

pub fn hint(mistake: Mistake) -> Option<&'static str> {
    let Mistake { before, found, rest, .. } = mistake;
    let wants_becomes = mistake.wants(":=");
    Some(match (before, found) {
        (_, "{") => UNCLOSED,
        (";", "end" | "else" | "until" | "") => {
            "`;` stands between statements, so the last has none"
        }
        _ if ["/*", "//"]
            .iter()
            .any(|mark| rest.starts_with(mark) || *mark == format!("{before}{found}")) =>
        {
            "a comment stands in braces: `{ like this }`"
        }
        ("while" | "for" | "do", _) if wants_becomes => "TINY's only loop is `repeat … until …`",
        ("int" | "integer" | "char" | "bool" | "float" | "string" | "var", _) if wants_becomes => {
            "TINY has no declarations: a variable is an integer, and exists once it is mentioned"
        }
        (_, "endif" | "fi") | ("endif", _) => "an `if` is closed by `end`",
        (_, "and" | "or" | "not" | "&" | "|") => {
            "TINY has no `and`, `or` or `not`; nest one `if` in another"
        }
        (_, ">" | "!") | ("<" | "=", "=") => "TINY compares only with `<` and `=`",
        (_, "=" | ":") if wants_becomes => "an assignment is written `:=`",
        (_, "-") => "TINY has no unary minus; write `0 - x`",
        _ if before.ends_with(char::is_alphabetic)
            && found.starts_with(|c: char| c.is_ascii_digit() || c == '_') =>
        {
            "a name holds only letters"
        }
        _ if wants_becomes && before.chars().all(|c| c.is_ascii_uppercase()) => {
            "keywords are in lower case"
        }
        _ => return None,
    })
}
