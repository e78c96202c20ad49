//! Does at compile time the arithmetic that needs nothing from the run.
//!
//! ```text
//! %a := 6 * 7    =>   %a := 42
//! %b := %x + 0   =>   %b := %x
//! %c := 1 / 0         stays, since it must still trap
//! ```
//!
//! `x / y * 0` still traps too. Its division is a statement of its own, which nothing here touches.

use rungs_framework::{Op, Word};

use super::Optimisation;
use crate::quads::{Atom, Stmt, Value};

/// The pass `fold`.
pub fn fold() -> Optimisation {
    Optimisation::new(
        "fold",
        "Works out operations on numbers, and drops those that change nothing.",
        |routine, tools| {
            for (stmt, _) in routine.blocks.iter_mut().flat_map(|block| &mut block.stmts) {
                if let Stmt::Set(_, value) = stmt
                    && let Value::Binary(left, op, right) = value
                    && let Some(result) = result(left, *op, right, tools.word)
                {
                    *value = Value::Copy(result);
                }
            }
        },
    )
}

fn result(left: &Atom, op: Op, right: &Atom, word: Word) -> Option<Atom> {
    if let Some((left, right)) = left.number().zip(right.number()) {
        return word.apply(op, left, right).ok().map(Atom::Number);
    }
    Some(match op {
        Op::Add | Op::Sub if right.is(0) => left.clone(),
        Op::Add if left.is(0) => right.clone(),
        Op::Mul | Op::Div | Op::UnsignedDiv if right.is(1) => left.clone(),
        Op::Mul if left.is(1) => right.clone(),
        Op::Mul | Op::And if left.is(0) || right.is(0) => 0.into(),
        Op::Sub if left == right => 0.into(),
        _ => return None,
    })
}
