//! Advice on the mistakes that people make in Imp. Most are habits from Pascal or C.

use crate::front::{Advice, Mistake};

pub const ADVICE: Advice = Advice {
    hint,
    keywords: "if then else while do read write",
    ignores_case: true,
    terms: &[("test", &["an expression"])],
    ..Advice::PLAIN
};

fn hint(mistake: Mistake) -> Option<&'static str> {
    let Mistake { before, found, .. } = mistake;
    let starts = |mark: &&str| mistake.is_at(mark);
    let (wants_comparison, after_word) =
        (mistake.expects("a comparison"), mistake.follows_unknown_word());
    Some(match (before.to_ascii_lowercase().as_str(), found.to_ascii_lowercase().as_str()) {
        _ if ["//", "/*", "(*", "#"].iter().any(starts) => "Imp has no comments",
        (_, "{") => "Imp has no comments, and groups statements with `(` and `)`",
        ("begin" | "end", _) | (_, "end") => "statements are grouped with `(` and `)`",
        (_, ";" | ")" | "") if mistake.wants("else") => {
            "every `if` has an `else`, with no `;` before it; its statement may be empty"
        }
        (";", "else") => "no `;` stands before `else`",
        (_, "else") => "`then` takes one statement; group several with `(` and `)`",
        (_, "fi" | "od" | "endif" | "done") | ("fi" | "od" | "endif" | "done", _) => {
            "`if` and `while` have no closing word; statements are grouped with `(` and `)`"
        }
        ("for" | "repeat", _) if after_word => "Imp's only loop is `while … do …`",
        ("var" | "int" | "integer", _) if after_word => {
            "Imp has no declarations: a variable is an integer, and exists once it is mentioned"
        }
        ("print" | "writeln" | "input", _) if after_word => {
            "input and output are `read` and `write`"
        }
        (_, ",") | ("read", "(") => "`read` and `write` take one item each: `read x; read y`",
        (_, "%" | "mod") => "Imp has no remainder; write `a - a / b * b`",
        (_, "\"" | "'") => "Imp has no text, only numbers",
        (_, "and" | "or" | "&" | "|") | ("not", _) => {
            "Imp has no `and`, `or` or `not`; nest one `if` in another"
        }
        (_, "!") | ("=", "=") => "Imp compares with `=`, `<>`, `<`, `<=`, `>` and `>=`",
        (_, "=" | ":") if mistake.wants(":=") => "an assignment is written `:=`",
        (_, "=" | "<" | ">") if mistake.wants(")") => "a comparison cannot stand in brackets",
        (_, "then" | "do") if wants_comparison => "a test compares two values, as in `x <> 0`",
        (_, "-") if mistake.expects("an expression") => "Imp has no unary minus; write `0 - x`",
        (_, "_") => "a name holds only letters and digits",
        _ => return None,
    })
}
