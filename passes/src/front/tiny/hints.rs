//! Advice on the mistakes that people make in TINY. Most are features of some extended TINY.

use crate::front::{Advice, Mistake};

pub const ADVICE: Advice = Advice {
    hint,
    keywords: "if then else end repeat until read write",
    brackets: &[("(", ")"), ("if", "end"), ("repeat", "until")],
    comments: &[("{", "}")],
    ..Advice::PLAIN
};

pub const UNCLOSED: &str = "this comment is never closed with `}`";

fn hint(mistake: Mistake) -> Option<&'static str> {
    let Mistake { before, found, .. } = mistake;
    let after_word = mistake.follows_unknown_word();
    let (wants_operand, after_operand) =
        (mistake.expects("an expression"), mistake.expects("an operator"));
    Some(match (before, found) {
        (";", "end" | "else" | "until" | "") => {
            "`;` stands between statements, so the last has none; remove the `;` before this"
        }
        (";", ";") => "one `;` is enough, since TINY has no empty statement",
        ("then" | "else" | "repeat", "end" | "else" | "until") => "a body needs a statement",
        _ if ["/*", "//", "(*", "#"].iter().any(|mark| mistake.is_at(mark)) => {
            "a comment stands in braces: `{ like this }`"
        }
        (_, "}") => "a comment ends at its first `}`, so comments do not nest",
        ("while" | "for" | "do", _) if after_word => LOOP,
        (_, "while" | "for") => LOOP,
        ("int" | "integer" | "char" | "bool" | "float" | "real" | "string" | "var", _)
            if after_word =>
        {
            "TINY has no declarations: a variable is an integer, and exists once it is mentioned"
        }
        ("begin" | "program", _) if after_word => {
            "TINY has no `program` or `begin`: statements just follow one another, with `;` between"
        }
        ("print" | "writeln" | "input", _) if after_word => {
            "input and output are `read` and `write`"
        }
        (_, "endif" | "fi") | ("endif" | "fi", _) => "an `if` is closed by `end`",
        (_, "elseif" | "elsif" | "elif") => "write `else if`, and give each `if` its own `end`",
        (_, "and" | "or" | "not" | "&" | "|") | ("not", _) => {
            "TINY has no `and`, `or` or `not`; nest one `if` in another"
        }
        (_, "=" | ":") if mistake.wants(":=") => "an assignment is written `:=`",
        (_, ">" | "!") | ("<" | "=", "=") => "TINY compares only with `<` and `=`",
        (_, ":") if mistake.wants("then") => "a test is followed by `then`, and compares with `=`",
        (_, "<" | "=") if after_operand => "comparisons do not chain; nest one `if` in another",
        (_, "-") if wants_operand => "TINY has no unary minus; write `0 - x`",
        (_, "%" | "mod") => "TINY has no remainder; write `a - a / b * b`",
        (_, "\"" | "'") => "TINY has no text, only numbers",
        (_, ".") if before.ends_with(|c: char| c.is_ascii_digit()) => "TINY has only whole numbers",
        (_, ".") => "a TINY program has no `.` at its end",
        (_, ",") | ("read", "(") => "`read` and `write` take one item each: `read x; read y`",
        _ if before.ends_with(char::is_alphabetic)
            && found.starts_with(|c: char| c.is_ascii_digit() || c == '_')
            && mistake.is_attached =>
        {
            "a name holds only letters"
        }
        (_, "+" | "-" | "*" | "/") if after_word => {
            "an expression is no statement; assign it, as in `x := x + 1`, or `write` it"
        }
        _ => return None,
    })
}

const LOOP: &str = "TINY's only loop is `repeat … until …`";
