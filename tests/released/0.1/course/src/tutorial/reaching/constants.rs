//! Puts a number in place of a temporary, where the only definition that reaches it sets it to that.

use std::collections::BTreeSet;

use rungs::passes::analysis::rewrite;
use rungs::passes::optimise::Optimisation;
use rungs::passes::quads::{Atom, Stmt, Value};

use super::reaching::Reaching;

pub fn constants() -> Optimisation {
    Optimisation::new("constants", "Uses the one number that can reach a use.", |routine, _| {
        let analysis = Reaching::new(routine);
        let replace = |atoms: Vec<&mut Atom>, reaching: &BTreeSet<usize>| {
            for atom in atoms {
                let all = reaching.iter().map(|&position| &analysis.0[position]);
                let its: Vec<&Stmt> = all.filter(|stmt| stmt.defines() == atom.temp()).collect();
                if let [Stmt::Set(_, Value::Copy(number @ Atom::Number(_)))] = its[..] {
                    *atom = number.clone();
                }
            }
        };
        rewrite(
            &analysis,
            routine,
            |stmt, reaching| replace(stmt.atoms_mut(), reaching),
            |jump, reaching| replace(jump.atoms_mut(), reaching),
        );
    })
}
