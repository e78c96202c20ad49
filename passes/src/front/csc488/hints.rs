//! Advice on the mistakes that people make in CSC488. Most are habits from C, Java or Pascal.

use crate::front::{Advice, Mistake};

pub const ADVICE: Advice = Advice {
    hint,
    keywords: "and boolean do else end exit false fi forward func get if integer newline not or \
               proc put repeat result return then true until var when while",
    brackets: &[
        ("{", "}"),
        ("(", ")"),
        ("[", "]"),
        ("if", "fi"),
        ("while", "end"),
        ("repeat", "until"),
    ],
    comments: &[("%", "\n")],
    terms: &[
        ("program", &["`{`"]),
        ("block", &["`{`"]),
        ("head", &["`func`", "`proc`"]),
        ("range", &["a size", "bounds such as `1..5`"]),
        ("bound", &["a number"]),
        ("parameters", &["`(`"]),
        ("place", &["a name"]),
    ],
    ..Advice::PLAIN
};

fn hint(mistake: Mistake) -> Option<&'static str> {
    let Mistake { before, found, rest, .. } = mistake;
    let wants = |what: &str| mistake.expects(what);
    // A word that is no keyword is taken for the start of an assignment.
    let wants_becomes = mistake.wants(":=");
    let (wants_statement, wants_operand) = (wants("a statement"), wants("an expression"));
    let ends_statement =
        matches!(found, "}" | "" | "fi" | "end" | "else" | "until" | "put" | "get");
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
        (_, ":") if wants_becomes && names_a_type(&rest[1..]) => DECLARATION,
        ("int" | "bool", _) if wants_becomes => DECLARATION,
        (_, "integer" | "boolean") if wants_statement => DECLARATION,
        (_, ":") if rest.starts_with(":=") && mistake.wants(":") => NO_INITIAL_VALUE,
        (":", "=") if mistake.wants("integer") => NO_INITIAL_VALUE,
        ("integer" | "boolean", ":" | "=") => NO_INITIAL_VALUE,
        _ if rest.starts_with(":=") && wants("an operator") => {
            "an assignment is a statement, and has no value; equality is written `=`"
        }
        (_, "=" | ":") if wants_becomes => "an assignment is written `:=`",
        (_, "=" | "<" | ">") if wants("an operator") => {
            "comparisons do not chain; join them with `and`, or use brackets"
        }
        (_, "not") if wants_operand => "`not` binds loosely, so here it needs brackets: `(not b)`",
        (_, "+") if wants_operand => "CSC488 has no unary plus",
        (_, "?") => "a conditional expression has brackets of its own: `(test ? a : b)`",
        ("]", "[") => "both subscripts stand in one pair of brackets: `a[i, j]`",
        (_, ",") if mistake.wants("]") => "an array has at most two dimensions",
        (_, "]" | ",") if mistake.wants("..") => "a negative bound needs a range: `a[-3..3]`",
        (_, "not") if wants("an operator") => "`not` stands before its operand: `a and not b`",
        (_, "'") => "a text stands in double quotes",
        ("(" | ",", "var") => {
            "`var` has no place in brackets: write `proc p(x : integer)` and `p(1)`"
        }
        (_, ")" | ",") if mistake.expected == ["`:`"] => PARAMETER,
        ("(" | ",", "integer" | "boolean") => PARAMETER,
        (",", ")") => "no `,` stands after the last item",
        ("get", _) => "`get` reads into variables: `get x, a[i]`",
        (_, "{") if mistake.wants("then") => "write `if … then … fi`",
        (_, "{") if mistake.wants("do") => "write `while … do … end`",
        (_, "{") if mistake.wants(":") => "a function gives its type: `func f() : integer`",
        (_, "_") => "a name starts with a letter",

        _ if mistake.wants("integer") => "the types are `integer` and `boolean`",
        (_, "var" | "func" | "proc" | "forward") if wants_statement => {
            "declarations stand at the start of a block `{ }`, before its statements"
        }
        _ if mistake.wants(":") && mistake.wants(",") => DECLARATION,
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
        ("forward", _) => "a routine starts with `func` or `proc`",
        ("return", _) if wants_statement => "a function gives its value with `result`",
        _ if is_text => "a text can stand only as an item of `put`",
        ("", _) if mistake.wants("{") => "a program is one block: `{ … }`",
        _ if wants_becomes && mistake.wants("(") && ends_statement => {
            "a name starts an assignment `x := 1` or a call `p()`; a function ends with `result x`"
        }
        _ if mistake.expected == ["`(`"] => {
            "a routine's head has brackets, even without parameters: `p()`"
        }
        ("}", _) if mistake.expected == ["the end of the file"] && found != "}" => {
            "a program is one block, and the `}` before this has closed it"
        }
        _ => return None,
    })
}

fn names_a_type(text: &str) -> bool {
    ["integer", "boolean"].iter().any(|name| text.trim_start().starts_with(name))
}

const DECLARATION: &str = "a variable is declared `var x : integer`, at the start of a block";
const PARAMETER: &str = "each parameter has its type after it: `proc p(x : integer, y : integer)`";
const NO_INITIAL_VALUE: &str = "a declaration gives no value; assign one in a statement after it";
const COMMENT: &str = "a comment starts with `%`, and runs to the end of the line";
const NOT_EQUAL: &str = "inequality is written `not=`";
const IF: &str = "an `if` is closed by `fi`";
const WHILE: &str = "a `while` is closed by `end`";
