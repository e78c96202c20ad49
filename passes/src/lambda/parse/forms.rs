//! How each form is written, for the message about one that is written otherwise.

use rungs_framework::Diagnostic;

use super::data::Datum;

const FORMS: [&str; 25] = [
    "(read)",
    "(+ LEFT RIGHT)",
    "(- LEFT RIGHT)` or `(- OPERAND)",
    "(* LEFT RIGHT)",
    "(eq? LEFT RIGHT)",
    "(< LEFT RIGHT)",
    "(<= LEFT RIGHT)",
    "(> LEFT RIGHT)",
    "(>= LEFT RIGHT)",
    "(not OPERAND)",
    "(and LEFT RIGHT)",
    "(or LEFT RIGHT)",
    "(if TEST THEN ELSE)",
    "(let ([NAME VALUE]) BODY)",
    "(set! NAME VALUE)",
    "(void)",
    "(begin EFFECT… VALUE)",
    "(while TEST BODY)",
    "(vector FIELD…)",
    "(vector-ref TUPLE INDEX)",
    "(vector-set! TUPLE INDEX VALUE)",
    "(vector-length TUPLE)",
    "(lambda: ([NAME : TYPE]…) : TYPE BODY)",
    "(procedure-arity FUNCTION)",
    "(define (NAME [NAME : TYPE]…) : TYPE BODY)",
];

/// The words that start a form.
pub fn heads() -> impl Iterator<Item = &'static str> + Clone {
    FORMS.iter().filter_map(|form| form[1..].split([' ', ')']).next())
}

/// How the form that starts with `head` is written, if there is one.
pub fn usage(head: &str) -> Option<&'static str> {
    heads().position(|known| known == head).map(|index| FORMS[index])
}

/// The refusal of a `form` that starts with `head`, but does not go on as it should.
pub fn malformed(form: &Datum, head: &str, parts: &[Datum]) -> Diagnostic {
    let error = form.error(format!("`{head}` is written `{}`", usage(head).unwrap_or_default()));
    let are_lists = |items: &[Datum]| items.iter().all(|item| item.list().is_some());
    let help = match (head, parts) {
        ("let", [bindings, ..]) if let Some(all @ [_, _, ..]) = bindings.list() => {
            match are_lists(all) {
                true => "a `let` binds one name, so nest one `let` in another",
                false => "the binding stands in two pairs of brackets",
            }
        }
        ("let" | "while", [_, _, _, ..]) => {
            "a body is one expression; `(begin …)` makes one of several"
        }
        ("define" | "lambda:", [_, colon, _, _, _, ..]) if colon.is(":") => {
            "a body is one expression; `(begin …)` makes one of several"
        }
        ("define", [name, ..]) if name.word().is_some() => {
            "only functions are defined; `let` names any other value"
        }
        ("define" | "lambda:", [_, next, ..]) if !next.is(":") => {
            "the result needs a type, after a `:` that stands apart"
        }
        ("if", [_, _]) => "both arms are needed; `(void)` is one that does nothing",
        ("+" | "-" | "*" | "and" | "or", [_, _, _, ..]) => {
            "it takes two operands, so nest it to combine more"
        }
        _ => return error,
    };
    error.help(help)
}
