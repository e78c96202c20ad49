//! How to generate EPL.

use crate::generator::{ATOM, Dialect, Routines};

/// EPL, for the generator. It has no output but its in/out variables, so values are folded into one.
pub const DIALECT: Dialect = Dialect {
    program: "in/out $ports;\n$decls\n$body.",
    show: "total := $value - total",
    when: "if $test then [\n  $body\n]",
    statements: &[
        "$call",
        "if $bool then [\n  $body\n]",
        "if $bool then [\n  $body\n] else [\n  $body\n]",
        "while $more do [\n  $round\n]",
        "while $truth and $more do [\n  $round\n]",
    ],
    integers: &[
        (5, "$int + $int"),
        (5, "$int - $int"),
        (6, "$int * $factor"),
        (6, "$int / $divisor"),
        (ATOM, "-$number"),
    ],
    truths: &[
        (4, "$int < $int"),
        (4, "$int <= $int"),
        (4, "$int > $int"),
        (4, "$int >= $int"),
        (4, "$int = $int"),
        (4, "$int <> $int"),
        (3, "not $bool"),
        (2, "$bool and $bool"),
        (1, "$bool or $bool"),
    ],
    variables: "var $names;",
    constants: "const $names;",
    routines: Some(Routines {
        procedure: "proc $name;",
        definition: "$head\n  $decls\n  [\n    $body\n  ];",
        forward: Some(""),
        ..Routines::PLAIN
    }),
    ..Dialect::PLAIN
};
