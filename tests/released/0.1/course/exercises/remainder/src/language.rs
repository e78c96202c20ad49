//! The source language with `rem`. Its meaning is what `check` holds your pass to.

use rungs::ir::source;
use rungs::passes::generator::{ATOM, Dialect};
use rungs::prelude::*;
use rungs::testing::NOTATION;

language! {
    /// Programs that may take remainders.
    pub mod modular extends source {
        /// A whole program. Its meaning has one hidden variable, in which `rem` leaves its result.
        Program { body: Block } = body
            => |m| m.scope(vec![m.define_variable("the remainder".into(), vec![])], body);
        - Port;

        Expr {
            /// What is left of `left` when it is divided by `right`. It has the sign of `left`.
            #[precedence = 5]
            Remainder { left: Expr, right: Expr } = left "rem" right
                => |m| {
                    let [a, b, rest] = ["the dividend", "the divisor", "the remainder"].map(Name::from);
                    let get = |name| m.load(m.variable(name));
                    let set = |name, value| m.store(m.variable(name), value);
                    let whole = m.binary(m.binary(get(a), Op::Div, get(b)), Op::Mul, get(b));
                    let steps = [set(a, left), set(b, right), set(rest, m.binary(get(a), Op::Sub, whole))];
                    let operands = [a, b].map(|name| m.define_variable(name, vec![]));
                    m.after(m.scope(operands.into(), m.seq(steps)), get(rest))
                };
        }
    }
}

/// How `fuzz` writes it.
pub const DIALECT: Dialect = Dialect {
    integers: &[
        (5, "$int + $int"),
        (5, "$int - $int"),
        (6, "$int * $factor"),
        (6, "$int rem $divisor"),
        (6, "$int rem (7 + 0 * $operand)"),
        (ATOM, "$function"),
    ],
    ..NOTATION
};
