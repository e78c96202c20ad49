//! Drops the bounds checks that cannot fail.
//!
//! ```text
//! if %i <= 9 goto body.1 …         where %i counts up from 0
//! %t := check(%i in 0..9)     =>   %t := %i
//! ```

use super::Optimisation;
use crate::analysis::{Ranges, rewrite};
use crate::quads::{Stmt, Value};

/// The pass `needless-checks`.
pub fn needless_checks() -> Optimisation {
    Optimisation::new(
        "needless-checks",
        "Drops the bounds checks that cannot fail.",
        |routine, tools| {
            if !routine.stmts().any(|stmt| matches!(stmt, Stmt::Set(_, Value::Checked(..)))) {
                return;
            }
            let ranges = Ranges::new(routine, tools.word);
            let drop_check = |stmt: &mut Stmt, known: &_| {
                if let Stmt::Set(_, value) = stmt
                    && let Value::Checked(subscript, low, high) = value
                    && ranges.of(subscript, known).is_within((*low).into(), (*high).into())
                {
                    *value = Value::Copy(subscript.clone());
                }
            };
            rewrite(&ranges, routine, drop_check, |_, _| {});
        },
    )
}
