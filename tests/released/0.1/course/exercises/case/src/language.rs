//! The source language with `case`. Its meaning is what `check` holds your pass to.

use rungs::ir::source;
use rungs::meaning::Action;
use rungs::passes::generator::Dialect;
use rungs::prelude::*;
use rungs::testing::NOTATION;

language! {
    /// Programs that may have `case` statements.
    pub mod cased extends source {
        Stmt {
            /// Runs the arm that has the selector's value as a label, or else `otherwise`.
            Case { selector: Expr, arms: Vec<Arm>, otherwise: Option<Stmt> }
                = "case" selector { arms } ["else" { otherwise }] "end"
                => |m| {
                    let value = Name::from("the selector");
                    let has = |label| m.binary(m.load(m.variable(value)), Op::Eq, m.int(label));
                    let tests = arms.into_iter().rev().fold(m.seq(otherwise), |rest, (labels, body)| {
                        let test = labels.into_iter().fold(m.int(0), |any, it| m.binary(any, Op::Or, has(it)));
                        m.if_(test, body, Some(rest))
                    });
                    let whole = m.seq([m.store(m.variable(value), selector), tests]);
                    m.scope(vec![m.define_variable(value, vec![])], whole)
                };
        }

        /// What a `case` does for some values.
        Arm -> (Vec<Int>, Action) { labels: Vec<Int>, body: Stmt } = "of" labels % "," ~ ":" { body }
            => |_| (labels, body);
    }
}

/// How `fuzz` writes it.
pub const DIALECT: Dialect = Dialect {
    statements: &[
        "$call",
        "read $place",
        "exit when $loop$bool",
        "while $more do\n  $round\nend",
        "case $int\nof 0:\n  $body\nend",
        "case $int\nof 3, -1, 1:\n  $body\nof 2, 7:\n  $body\nelse\n  $body\nend",
        "case $int\nof 9, 4: write 1\nof 0: write 2\nof 1, 5, -2:\nof 6: write 3\nelse write 4\nend",
    ],
    ..NOTATION
};
