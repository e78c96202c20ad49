//! Advice on the mistakes that people make in PL/0. Most are features of some extended PL/0.

use crate::front::{Advice, Mistake};

pub const ADVICE: Advice = Advice {
    hint,
    keywords: "begin call const do else end if odd procedure read then var while write",
    ignores_case: true,
    brackets: &[("(", ")"), ("begin", "end")],
    comments: &[("{", "}"), ("(*", "*)"), ("/*", "*/"), ("#", "\n")],
    operators: &["#"],
    terms: &[
        ("program", &["a declaration", "a statement"]),
        ("kw_program", &[]),
        ("block", &["a declaration", "a statement"]),
        ("kw_const", &["a declaration"]),
        ("variables", &["a declaration"]),
        ("kw_procedure", &["a declaration"]),
        ("constant", &["a name"]),
    ],
    ..Advice::PLAIN
};

fn hint(mistake: Mistake) -> Option<&'static str> {
    let (before, found) = (mistake.before.to_lowercase(), mistake.found.to_lowercase());
    let opens = |mark: &str| mistake.is_at(mark);
    let (wants_becomes, wants_end) = (mistake.wants(":="), mistake.wants("end"));
    Some(match (before.as_str(), found.as_str()) {
        _ if opens("//") => "a comment stands in braces: `{ like this }`",
        _ if opens("!=") => "\"not equal\" is written `#` or `<>`",
        _ if opens("==") => "\"equal\" is written `=`",
        (_, "") if mistake.wants(".") => "a program ends with `.`",
        (_, "=" | ":") if wants_becomes => "an assignment is written `:=`",
        (_, ":") if mistake.wants("=") => "a constant is defined with `=`",
        ("for" | "repeat", _) if wants_becomes => "PL/0's only loop is `while … do …`",
        ("program", _) if wants_becomes => "a heading stands first, and is `program NAME;`",
        (_, "(") if mistake.expected == ["`;`"] => "a heading is just `program NAME;`",
        ("function" | "proc", _) if wants_becomes => "a routine is declared `procedure p;`",
        ("integer", _) if wants_becomes => "variables are declared with `var`",
        ("readln" | "input" | "in", _) if wants_becomes => "input is written `read x` or `? x`",
        ("writeln" | "print", _) if wants_becomes => {
            "output is written `write x` or `! x`, which ends the line too"
        }
        (_, ";" | "(" | "." | "end") if wants_becomes => "a procedure is called with `call p`",
        (_, "else") => "`then` takes one statement; put several between `begin` and `end`",
        (";" | "begin", "const" | "var") | ("int", _)
            if mistake.expects("a statement") || wants_becomes =>
        {
            "constants and variables are declared first, before any `procedure` or `begin`"
        }
        (_, "and" | "or") | ("not", _) => "PL/0 has no `and`, `or` or `not`; nest two `if`s",
        (_, "%" | "mod") => "PL/0 has no remainder; write `a - a / b * b`",
        (_, "\"" | "'") => "PL/0 has no text; leave it out, and write only the numbers: `write x`",
        ("+" | "-" | "*" | "/", "+" | "-") => "a sign after an operator needs brackets: `2 * (-x)`",
        ("(", _) if mistake.expected == ["`)`"] => {
            "a procedure has no parameters; use a variable of an outer block: `x := 1; call p`"
        }
        (_, ":") if mistake.wants(",") => "a variable has no type: `var x, y;`",
        (_, "=") if mistake.wants(",") => "a variable starts at 0; only `const` gives a value",
        ("=", "-") if mistake.expects("a number") => "a constant has no sign; use `-c` later",
        (_, "then" | "do") if mistake.expects("a comparison") => {
            "a condition compares two values, as in `x # 0`, or is `odd x`"
        }
        (_, "=" | "<" | ">") if mistake.wants(")") => "a condition cannot stand in brackets",
        (_, ",") if !mistake.wants(")") => "several items stand in brackets: `write(x, y)`",
        (_, ";") if mistake.wants(".") && before == "end" => "the last `end` is followed by `.`",
        (_, ";") if mistake.wants(".") => "several statements stand between `begin` and `end`",
        (_, ".") if mistake.wants(";") && !wants_end => {
            "a procedure ends with `;`, and the main program follows it; is an `end` missing?"
        }
        _ => return None,
    })
}
