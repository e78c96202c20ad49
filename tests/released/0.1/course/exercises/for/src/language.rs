//! The source language with a `for` loop. Its meaning is what `check` holds your pass to.

use rungs::ir::source;
use rungs::passes::generator::Dialect;
use rungs::prelude::*;
use rungs::testing::NOTATION;

language! {
    /// Programs that may have `for` loops.
    pub mod counted extends source {
        Stmt {
            /// Counts from `first` up to `last`, which are computed once.
            For { counter: Name, first: Expr, last: Expr, body: Stmt }
                = "for" counter ":=" first "to" last "do" { body } "end"
                => |m| {
                    let (low, high) = (Name::from("the first bound"), Name::from("the last bound"));
                    let get = |name| m.load(m.variable(name));
                    let set = |name, value| m.store(m.variable(name), value);
                    let round = m.seq([
                        body,
                        m.if_(m.binary(get(counter), Op::Ge, get(high)), m.exit(), None),
                        set(counter, m.binary(get(counter), Op::Add, m.int(1))),
                    ]);
                    let whole = m.seq([
                        set(low, first),
                        set(high, last),
                        set(counter, get(low)),
                        m.if_(m.binary(get(low), Op::Le, get(high)), m.forever(round), None),
                    ]);
                    m.scope([low, high].map(|name| m.define_variable(name, vec![])).into(), whole)
                };
        }
    }
}

/// How `fuzz` writes it. A counter of its own, which no body assigns, makes each loop end.
pub const DIALECT: Dialect = Dialect {
    statements: &[
        "$call",
        "read $place",
        "exit when $loop$bool",
        "if $bool then\n  $body\nelse\n  $body\nend",
        "begin\n  var k: integer\n  for k := $number - 5 to $number / 3 do\n    write k\n    $body\n  end\n  write k\nend",
        "begin\n  var k: integer\n  for k := 1 + 0 * $operand to 3 + 0 * $operand do\n    exit when $bool\n  end\n  write k\nend",
    ],
    ..NOTATION
};
