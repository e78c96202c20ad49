//! How to generate PL/0.

use crate::generator::{ATOM, Dialect, Routines};

/// PL/0, for the generator.
pub const DIALECT: Dialect = Dialect {
    program: "$decls\nbegin\n  $body\nend.",
    show: "! $value",
    when: "if $test then begin\n  $body\nend",
    statements: &[
        "$call",
        "? $place",
        "read($place, $place)",
        "write($int, $int)",
        "if $bool then begin\n  $body\nend",
        "if $bool then begin\n  $body\nend else begin\n  $body\nend",
        "while $more do begin\n  $round\nend",
    ],
    integers: &[
        (5, "$int + $int"),
        (5, "$int - $int"),
        (6, "$int * $factor"),
        (6, "$int / $divisor"),
        (ATOM, "(-$operand)"),
    ],
    truths: &[
        (4, "$int < $int"),
        (4, "$int <= $int"),
        (4, "$int > $int"),
        (4, "$int >= $int"),
        (4, "$int = $int"),
        (4, "$int # $int"),
        (4, "odd $int"),
    ],
    variables: "var $names;",
    constants: "const $names;",
    routines: Some(Routines {
        procedure: "procedure $name;",
        definition: "$head\n  $decls\n  begin\n    $body\n  end;",
        call: "call $name",
        ..Routines::PLAIN
    }),
    ..Dialect::PLAIN
};
