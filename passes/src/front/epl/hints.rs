//! Advice on the mistakes that people make in EPL. Most are habits from Pascal or C.

use crate::front::{Advice, Mistake};

pub const ADVICE: Advice = Advice {
    hint,
    keywords: "and begin const do else end if not or proc then var while",
    comments: &[("(*", "*)")],
    terms: &[
        ("program", &["`in/out`"]),
        ("ports", &["`in/out`"]),
        ("kw_in", &["`in/out`"]),
        ("constant", &["a name"]),
    ],
    ..Advice::PLAIN
};

fn hint(mistake: Mistake) -> Option<&'static str> {
    let after_word = mistake.follows_unknown_word();
    Some(match (mistake.before, mistake.found) {
        _ if ["//", "/*", "#", "%"].iter().any(|mark| mistake.is_at(mark)) => {
            "a comment stands between `(*` and `*)`"
        }
        (_, "{" | "}") => "commands are grouped with `[ ]`, and a comment stands in `(* *)`",
        _ if ["in/out", "/", "out"].iter().any(|part| mistake.wants(part)) => {
            "a program starts by naming its variables for input and output: `in/out x;`"
        }
        (_, "") if mistake.wants(".") => "a program ends with `.`",
        (_, "=") if mistake.wants(":=") => "an assignment is written `:=`",
        ("read" | "write" | "print", _) if mistake.wants(":=") => {
            "EPL reads and writes only its `in/out` variables"
        }
        ("for" | "repeat", _) if after_word => "EPL's only loop is `while … do …`",
        ("procedure" | "function", _) if after_word => "a procedure is declared `proc P;`",
        ("int" | "integer", _) if after_word => "variables are declared with `var`",
        ("fi" | "od" | "endif" | "done", _) if after_word => {
            "`if` and `while` have no closing word; commands are grouped with `[ ]`"
        }
        ("call", _) | (_, ";" | "." | "]") if after_word => "a call is written `P()`",
        _ if mistake.is_at("!=") || mistake.is_at("==") => {
            "EPL compares with `=`, `<>`, `<`, `<=`, `>` and `>=`"
        }
        (_, "!" | "&" | "|") => "the logical operators are `not`, `and` and `or`",
        (_, ":") if mistake.wants(",") => "a variable has no type and no first value: `var x, y;`",
        (_, "\"" | "'") => "EPL has no text, only numbers",
        (_, "(") if mistake.expected == ["`;`"] => "a procedure is declared `proc P;`",
        ("(", _) if mistake.wants(")") => "a procedure has no parameters",
        (_, "-") if mistake.expects("an expression") => {
            "only a number can have a sign; write `0 - x`"
        }
        _ => return None,
    })
}
