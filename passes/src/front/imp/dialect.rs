//! How to generate Imp.

use crate::generator::Dialect;

/// Imp, for the generator.
pub const DIALECT: Dialect = Dialect {
    when: "if $test then (\n  $body\n) else",
    statements: &[
        "read $place",
        "if $bool then (\n  $body\n) else",
        "if $bool then (\n  $body\n) else (\n  $body\n)",
        "if $bool then else (\n  $body\n)",
        "while $more do (\n  $round\n)",
    ],
    ..Dialect::PLAIN
};
