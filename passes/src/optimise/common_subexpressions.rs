//! Computes a value only once, if some temporary still holds it.
//!
//! ```text
//! %t := %n / 10            %t := %n / 10
//! %n := %n / 10     =>     %n := %t
//! ```
//!
//! That is right even for an operation that can trap, since the first did not. Of several holders
//! the newest is taken, which keeps the fewest values alive.

use super::Optimisation;
use crate::analysis::{Equations, rewrite};
use crate::quads::{Stmt, Temp, Value};

/// The pass `common-subexpressions`.
pub fn common_subexpressions() -> Optimisation {
    Optimisation::new(
        "common-subexpressions",
        "Reuses a value that some temporary still holds.",
        |routine, _| {
            let computed = Equations(|value| {
                matches!(value, Value::Binary(..) | Value::Load(_) | Value::Checked(..))
            });
            let reuse = |stmt: &mut Stmt, known: &Vec<(Temp, Value)>| {
                if let Stmt::Set(_, value) = stmt
                    && let Some((holder, _)) = known.iter().rfind(|(_, held)| held == value)
                {
                    *value = Value::Copy((*holder).into());
                }
            };
            rewrite(&computed, routine, reuse, |_, _| {});
        },
    )
}
