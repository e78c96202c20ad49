//! Puts a number in place of each temporary that must hold it.
//!
//! ```text
//! %base := 2 * 5            %base := 2 * 5
//! %q := %n / %base     =>   %q := %n / 10
//! ```
//!
//! A branch that can go only one way becomes a jump.

use super::Optimisation;
use crate::analysis::{Analysis, Ranges, rewrite};
use crate::quads::{Atom, Jump};

/// The pass `propagate-constants`.
pub fn propagate_constants() -> Optimisation {
    Optimisation::new(
        "propagate-constants",
        "Puts a number in place of each temporary that must hold it.",
        |routine, tools| {
            let ranges = Ranges::new(routine, tools.word);
            let replace = |atoms: Vec<&mut Atom>, known: &_| {
                for atom in atoms {
                    if let Some(number) = ranges.of(atom, known).constant() {
                        *atom = number.into();
                    }
                }
            };
            rewrite(
                &ranges,
                routine,
                |stmt, known| replace(stmt.atoms_mut(), known),
                |jump, known| {
                    let possible = jump
                        .targets()
                        .iter()
                        .filter(|&&target| ranges.edge(jump, target, known.clone()).is_some());
                    match possible.copied().collect::<Vec<_>>()[..] {
                        [only] => *jump = Jump::Goto(only),
                        _ => replace(jump.atoms_mut(), known),
                    }
                },
            );
        },
    )
}
