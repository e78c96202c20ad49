//! Advice on the mistakes that people make in Imp. Most are habits from Pascal or C.

use crate::front::Mistake;

pub fn hint(mistake: Mistake) -> Option<&'static str> {
    let Mistake { before, found, rest, expected } = mistake;
    let starts = |mark: &&str| rest.starts_with(mark) || *mark == format!("{before}{found}");
    let wants_comparison = expected.iter().any(|wanted| wanted == "a comparison");
    Some(match (before.to_ascii_lowercase().as_str(), found.to_ascii_lowercase().as_str()) {
        _ if ["//", "/*", "(*", "#"].iter().any(starts) => "Imp has no comments",
        (_, "{") => "Imp has no comments, and groups statements with `(` and `)`",
        ("begin" | "end", _) | (_, "end") => "statements are grouped with `(` and `)`",
        (_, ";" | ")" | "") if mistake.wants("else") => {
            "every `if` has an `else`, with no `;` before it; its statement may be empty"
        }
        (_, "and" | "or" | "&" | "|") | ("not", _) => {
            "Imp has no `and`, `or` or `not`; nest one `if` in another"
        }
        (_, "!") | ("=", "=") => "Imp compares with `=`, `<>`, `<`, `<=`, `>` and `>=`",
        (_, "=" | ":") if mistake.wants(":=") => "an assignment is written `:=`",
        (_, "=" | "<" | ">") if mistake.wants(")") => "a comparison cannot stand in brackets",
        (_, "then" | "do") if wants_comparison => "a test compares two values, as in `x <> 0`",
        (_, "-") if !mistake.wants(":=") => "Imp has no unary minus; write `0 - x`",
        (_, "_") => "a name holds only letters and digits",
        _ => return None,
    })
}
