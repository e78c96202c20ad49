//! How each form is written, for the message about one that is written otherwise.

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
