//! What to say of a form that is written wrongly.

use rungs_framework::Diagnostic;

use super::data::Datum;
use crate::lambda::forms::usage;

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
