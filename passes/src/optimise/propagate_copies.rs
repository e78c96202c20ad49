//! Uses the original in place of a copy, for as long as the two are equal.
//!
//! ```text
//! %a := %b                %a := %b       which may now be dead
//! %c := %a + 1     =>     %c := %b + 1
//! ```

use super::Optimisation;
use crate::analysis::{Equations, rewrite};
use crate::quads::{Atom, Temp, Value};

/// The pass `propagate-copies`.
pub fn propagate_copies() -> Optimisation {
    Optimisation::new("propagate-copies", "Uses the original in place of a copy.", |routine, _| {
        let copies = Equations(|value| matches!(value, Value::Copy(_)));
        rewrite(
            &copies,
            routine,
            |stmt, known| replace(stmt.atoms_mut(), known),
            |jump, known| replace(jump.atoms_mut(), known),
        );
    })
}

fn replace(atoms: Vec<&mut Atom>, known: &[(Temp, Value)]) {
    for atom in atoms {
        // The original may be a copy too, and then an older one.
        for (copy, original) in known.iter().rev() {
            if let Value::Copy(original) = original
                && atom.temp() == Some(*copy)
            {
                *atom = original.clone();
            }
        }
    }
}
