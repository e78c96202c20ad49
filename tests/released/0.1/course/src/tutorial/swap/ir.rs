//! The source language, with one more statement.

use rungs::ir::source;
use rungs::prelude::*;

language! {
    pub mod swapping extends source {
        Stmt {
            /// Exchanges the values of two integer variables.
            Swap { left: Name, right: Name }
                = "swap" left "with" right
                => |m| {
                    // No program can spell this name, so it hides none of theirs.
                    let held = Name::from("held by swap");
                    let copy = |to, from| m.store(m.variable(to), m.load(m.variable(from)));
                    let steps = [copy(held, left), copy(left, right), copy(right, held)];
                    m.scope(vec![m.define_variable(held, vec![])], m.seq(steps))
                };
        }
    }
}
