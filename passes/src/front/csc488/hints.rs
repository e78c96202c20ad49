//! Advice on the mistakes that people make in CSC488. Most are habits from C, Java or Pascal.

use crate::front::Mistake;

pub fn hint(mistake: Mistake) -> Option<&'static str> {
    let Mistake { before, found, rest, expected } = mistake;
    let wants = |what: &str| expected.iter().any(|each| each == what);
    // A word that is no keyword is taken for the start of an assignment.
    let wants_becomes = mistake.wants(":=");
    let (wants_statement, wants_operand) =
        (wants("a statement"), wants("an operand") || wants("a value"));
    let is_text = found == "\"";
    Some(match (before, found) {
        (_, ";") => "CSC488 has no semicolons",
        ("/", "/" | "*") | (_, "#") => COMMENT,
        _ if rest.starts_with("//") || rest.starts_with("/*") => COMMENT,
        _ if is_text && !rest[1..].lines().next().is_some_and(|line| line.contains('"')) => {
            "a text ends with `\"` on the line where it starts, and has no escapes"
        }
        ("<", ">") => NOT_EQUAL,
        _ if rest.starts_with("!=") => NOT_EQUAL,
        (_, "!" | "&" | "|") => "the logical operators are `not`, `and` and `or`",
        ("=", "=") => "equality is written `=`",
        (_, "=" | ":") if wants_becomes => "an assignment is written `:=`",
        (_, "=" | "<" | ">") if wants("an operator") => {
            "comparisons do not chain; join them with `and`, or use brackets"
        }
        (_, "not") if wants_operand => "`not` binds loosely, so here it needs brackets: `(not b)`",
        (_, "+") if wants_operand => "CSC488 has no unary plus",
        (_, "?") => "a conditional expression has brackets of its own: `(test ? a : b)`",
        ("]", "[") => "both subscripts stand in one pair of brackets: `a[i, j]`",
        (_, ",") if mistake.wants("]") => "an array has at most two dimensions",
        (_, "]") if mistake.wants("..") => "a negative bound needs a range: `a[-3..3]`",
        (_, "_") => "a name starts with a letter",

        _ if mistake.wants("integer") => "the types are `integer` and `boolean`",
        (_, "var" | "func" | "proc" | "forward") if wants_statement => {
            "declarations stand at the start of a block `{ }`, before its statements"
        }
        (_, "}") if wants("a declaration") && before != "{" => {
            "a block that declares something needs a statement too, if only `{}`"
        }
        ("then" | "else" | "do" | "repeat", "else" | "fi" | "end" | "until") => {
            "a body needs a statement, if only `{}`"
        }
        (_, "end") if mistake.wants("fi") => IF,
        (_, "fi") if mistake.wants("end") => WHILE,
        ("endif", _) if wants_becomes => IF,
        ("od" | "done" | "endwhile", _) if wants_becomes => WHILE,
        ("elseif" | "elsif" | "elif", _) if wants_becomes => {
            "write `else if`, and close each `if` with its own `fi`"
        }
        ("for" | "loop", _) if wants_becomes => {
            "the loops are `while … do … end` and `repeat … until …`"
        }
        ("break", _) if wants_becomes => "a loop is left by `exit`",
        ("print" | "write" | "read", _) if wants_becomes => "input and output are `get` and `put`",
        ("function" | "procedure", _) if wants_becomes => "a routine starts with `func` or `proc`",
        ("return", _) if wants_statement => "a function gives its value with `result`",
        _ if is_text => "a text can stand only as an item of `put`",
        ("", _) if mistake.wants("{") => "a program is one block: `{ … }`",
        _ if wants_becomes
            && before.len() > 1
            && before.bytes().all(|c| c.is_ascii_uppercase()) =>
        {
            "keywords are in lower case"
        }
        _ if wants_becomes && mistake.wants("(") => {
            "a name starts an assignment `x := 1` or a call `p()`; a function ends with `result x`"
        }
        _ if mistake.wants("(") => "a routine's head has brackets, even without parameters: `p()`",
        _ => return None,
    })
}

const COMMENT: &str = "a comment starts with `%`, and runs to the end of the line";
const NOT_EQUAL: &str = "inequality is written `not=`";
const IF: &str = "an `if` is closed by `fi`";
const WHILE: &str = "a `while` is closed by `end`";
