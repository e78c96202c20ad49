//! How to generate TINY.

use crate::generator::Dialect;

/// TINY, for the generator.
pub const DIALECT: Dialect = Dialect {
    statements: &[
        "read $place",
        "if $bool then\n  $body\nend",
        "if $bool then\n  $body\nelse\n  $body\nend",
        "repeat\n  $round\nuntil $done",
    ],
    truths: &[(4, "$int < $int"), (4, "$int = $int")],
    ..Dialect::PLAIN
};
