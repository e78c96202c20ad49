//! Advice on the mistakes that people make in PL/0. Most are features of some extended PL/0.

use crate::front::Mistake;

pub fn hint(mistake: Mistake) -> Option<&'static str> {
    let (before, found) = (mistake.before.to_lowercase(), mistake.found.to_lowercase());
    let opens = |mark: &str| mistake.rest.starts_with(mark) || format!("{before}{found}") == mark;
    let (wants_becomes, wants_end) = (mistake.wants(":="), mistake.wants("end"));
    Some(match (before.as_str(), found.as_str()) {
        _ if ["{", "(*", "/*"].into_iter().any(opens) => "this comment is never closed",
        _ if opens("//") => "a comment stands in braces: `{ like this }`",
        _ if opens("!=") => "\"not equal\" is written `#` or `<>`",
        _ if opens("==") => "\"equal\" is written `=`",
        (_, "" | ".") if wants_end => "a `begin` still lacks its `end`",
        (_, "") if mistake.wants(".") => "a program ends with `.`",
        (_, "=" | ":") if wants_becomes => "an assignment is written `:=`",
        (_, ":") if mistake.wants("=") => "a constant is defined with `=`",
        ("for" | "repeat", _) if wants_becomes => "PL/0's only loop is `while … do …`",
        ("int" | "integer", _) if wants_becomes => "variables are declared with `var`",
        ("print" | "writeln", _) if wants_becomes => "output is written `! x` or `write x`",
        (_, ";" | "(" | "." | "end") if wants_becomes => "a procedure is called with `call p`",
        (";", "else") => "no `;` stands before `else`",
        (_, "const" | "var") => "a block has one `const` list, then one `var` list, then the rest",
        (_, "and" | "or") | ("not", _) => "PL/0 has no `and`, `or` or `not`; nest two `if`s",
        (_, "%" | "mod") => "PL/0 has no remainder; write `a - a / b * b`",
        (_, "\"" | "'") => "PL/0 has no text, only numbers",
        ("+" | "-" | "*" | "/", "+" | "-") => "a sign after an operator needs brackets: `2 * (-x)`",
        (_, "(") if mistake.wants(";") => "a procedure has no parameters",
        _ if wants_end && found.starts_with(|c: char| c.is_alphabetic() || "!?".contains(c)) => {
            "is a `;` missing before this?"
        }
        _ => return None,
    })
}
