//! Advice on the mistakes that people make in S-UM. Most are things that it lacks.

use crate::front::{Advice, Mistake};

pub const ADVICE: Advice = Advice {
    hint,
    keywords: "let print scan if then else procedure NOT AND OR",
    brackets: &[("(", ")"), ("{", "}")],
    comments: &[("//", "\n"), ("/*", "*/")],
    has_escapes: true,
    terms: &[("comparison", &["an expression"])],
    ..Advice::PLAIN
};

fn hint(mistake: Mistake) -> Option<&'static str> {
    let Mistake { before, found, .. } = mistake;
    // Any unknown word at the start of a statement is taken for the name of a procedure.
    let after_word = mistake.expected == ["`(`"];
    let is_one_of = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(before));
    Some(match (before, found) {
        (_, "#") => "a comment starts with `//`, or stands between `/*` and `*/`",
        (_, "'") => "a text stands in double quotes",
        (_, "%") => "S-UM has no remainder",
        (_, ",") => "`print` and `scan` take one item each",
        ("print", "\"") => "a text is closed with `\"` on the line where it starts",
        (_, "\"") => "a text can only be printed, with a `print` of its own",
        (_, "-") => "S-UM has no subtraction, and no negative numbers",
        (_, "!") | ("<" | ">" | "=", "=") | ("<", ">") => {
            "S-UM compares only with `<`, `=` and `>`; `NOT` gives the opposites"
        }
        (_, "&" | "|") => LOGIC,
        _ if is_one_of(&["and", "or"]) && after_word => LOGIC,
        (_, "and" | "or") | ("not", _) => LOGIC,
        ("while" | "for" | "repeat", _) if after_word => {
            "S-UM has no loops; a procedure can call itself"
        }
        ("var" | "int", _) if after_word => "a variable is declared by its first `let` or `scan`",
        ("read" | "write" | "input", _) if after_word => "input and output are `scan` and `print`",
        (_, ":") => "an assignment is written `let x = …`",
        (_, "{") if mistake.wants("then") => "write `if … then { … }`",
        (_, "=") if after_word => "an assignment is written `let x = …`",
        ("then" | "else", _) => "a branch stands in braces",
        (_, "(") if mistake.wants("{") => "a procedure is declared `procedure NAME { … }`",
        ("(", _) if mistake.expected == ["`)`"] => "a procedure has no parameters",
        _ => return None,
    })
}

const LOGIC: &str = "the logical operators are `AND`, `OR` and `NOT`, in capitals";
