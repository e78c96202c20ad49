//! How to generate S-UM.

use crate::generator::{Dialect, Routines};

/// S-UM, for the generator. Its truth values are numbers.
pub const DIALECT: Dialect = Dialect {
    program: "$decls\n$body",
    separator: "",
    assign: "let $place = $value",
    show: "print $value; print \" \"",
    when: "if $test then {\n  $body\n}",
    statements: &[
        "$call",
        "scan $place",
        "let $place",
        "print \"$text\\n\"",
        "if $bool then { } else {\n  $body\n}",
        "if $bool then {\n  $body\n}",
        "if $bool then {\n  $body\n} else {\n  $body\n}",
    ],
    integers: &[(5, "$int + $int"), (6, "$int * $factor"), (6, "$int / $divisor"), (0, "$bool")],
    truths: &[
        (4, "$int < $int"),
        (4, "$int > $int"),
        (4, "$int = $int"),
        (3, "NOT $bool"),
        (2, "$bool AND $bool"),
        (1, "$bool OR $bool"),
        (4, "$int"),
    ],
    variables: "let $name",
    routines: Some(Routines {
        procedure: "procedure $name",
        definition: "$head {\n  $decls\n  $body\n}",
        nest: false,
        ..Routines::PLAIN
    }),
    unsigned: true,
    ..Dialect::PLAIN
};
