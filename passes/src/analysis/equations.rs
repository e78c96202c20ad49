//! Which temporaries are known to hold which values.
//!
//! After `%t := %a + %b` that equation holds, until one of the three is set again. It is
//! *available* at a point if it holds on every path there.

use super::{Analysis, Direction};
use crate::quads::{Stmt, Temp, Value};

/// Forgetting is always safe, and keeps the time linear in the length of the routine.
const REMEMBERED: usize = 48;

/// The analysis that finds the available equations whose value passes a test.
pub struct Equations(pub fn(&Value) -> bool);

impl Analysis for Equations {
    /// The oldest comes first.
    type Fact = Vec<(Temp, Value)>;
    const DIRECTION: Direction = Direction::Forward;

    fn join(&self, known: &mut Self::Fact, other: &Self::Fact) {
        *known = other.iter().filter(|equation| known.contains(equation)).cloned().collect();
    }

    fn stmt(&self, stmt: &Stmt, known: &mut Self::Fact) {
        known.retain(|(_, value)| !matches!(value, Value::Load(place) if stmt.may_change(place)));
        let Stmt::Set(set, value) = stmt else { return };
        known.retain(|(holder, value)| holder != set && !value.reads(*set));
        if self.0(value) && !value.reads(*set) {
            known.drain(..(known.len() + 1).saturating_sub(REMEMBERED));
            known.push((*set, value.clone()));
        }
    }

    fn forget(&self, known: &mut Self::Fact) {
        known.clear();
    }
}
