//! How to generate CSC488.

use crate::generator::{ATOM, Arrays, Dialect, Routines};

/// CSC488, for the generator.
pub const DIALECT: Dialect = Dialect {
    program: "{\n  $decls\n  $body\n}",
    separator: "",
    show: "put $value, newline",
    when: "if $test then\n  $body\nfi",
    statements: &[
        "$call",
        "$flag := $bool",
        "get $place",
        "put \"$text\", $int, newline",
        "if $bool then\n  $body\nfi",
        "if $bool then\n  $body\nelse\n  $body\nfi",
        "while $more do\n  $round\nend",
        "while $truth and $more do\n  $round\nend",
        "repeat\n  $round\nuntil $done",
        "repeat\n  $round\nuntil $truth or $done",
        "{\n  $decls\n  $body\n}",
        "exit when $loop$bool",
        "if $loop$bool then exit fi",
        "if $procedure$bool then return fi",
        "if $bool then result $result fi",
    ],
    integers: &[
        (5, "$int + $int"),
        (5, "$int - $int"),
        (6, "$int * $factor"),
        (6, "$int / $divisor"),
        (7, "-$int"),
        (ATOM, "($bool ? $int : $int)"),
        (ATOM, "$function"),
        (ATOM, "$function"),
    ],
    truths: &[
        (4, "$int < $int"),
        (4, "$int <= $int"),
        (4, "$int > $int"),
        (4, "$int >= $int"),
        (4, "$int = $int"),
        (4, "$int not= $int"),
        (4, "$bool = $bool"),
        (3, "not $bool"),
        (2, "$bool and $bool"),
        (1, "$bool or $bool"),
        (ATOM, "true"),
        (ATOM, "false"),
        (ATOM, "($bool ? $bool : $bool)"),
        (ATOM, "$predicate"),
    ],
    variables: "var $names : $type",
    types: Some(["integer", "boolean"]),
    arrays: Some(Arrays { range: "$low..$high", element: "$name[$items]" }),
    routines: Some(Routines {
        procedure: "proc $name($parameters)",
        function: "func $name($parameters) : $type",
        definition: "$head {\n  $decls\n  $body\n}",
        forward: Some("forward $head"),
        ..Routines::PLAIN
    }),
    ..Dialect::PLAIN
};
