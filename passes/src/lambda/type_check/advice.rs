//! What to say of a name that is not bound. It is often one that full Racket has.

use rungs_framework::{Diagnostic, Name};

use crate::lambda::forms;

pub fn unbound(name: Name, bound: impl Iterator<Item = &'static str>) -> Diagnostic {
    let word = name.as_str();
    if let Some(usage) = forms::usage(word) {
        let error = Diagnostic::error("name", format!("`{word}` is an operator, and not a value"));
        return error.help(format!("write `{usage}`; to pass it on, put that in a `lambda:`"));
    }
    let error = Diagnostic::error("name", format!("`{word}` is not bound here"));
    let help = match word {
        "lambda" | "λ" => "a function is written `(lambda: ([NAME : TYPE]…) : TYPE BODY)`",
        "=" | "==" | "equal?" | "eqv?" | "zero?" => "`eq?` tests for equality",
        "/" | "quotient" | "remainder" | "modulo" => "L_lambda has no division",
        "let*" => "nest one `let` in another",
        "letrec" => "a function that calls itself is defined at the top, with `define`",
        "cond" | "when" | "unless" => "`if` is the only conditional",
        "true" | "false" => "the truth values are `#t` and `#f`",
        "make-vector" | "cons" | "list" => "`vector` makes a tuple; there are no arrays or lists",
        "display" | "displayln" | "print" | "printf" => "a program prints only its result",
        _ if word.parse::<f64>().is_ok() && word.contains(|c: char| c.is_ascii_digit()) => {
            "the only numbers are decimal integers"
        }
        _ => return error.suggest(word, bound.chain(forms::heads())),
    };
    error.help(help)
}
