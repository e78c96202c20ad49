//! Drops the routines that no chain of calls from the main one leads to.

use super::Optimisation;
use crate::analysis::call_graph;

/// The pass `unused-routines`.
pub fn unused_routines() -> Optimisation {
    Optimisation::of_program(
        "unused-routines",
        "Drops the routines that are never called.",
        |program, _| {
            let main = program.routines.last().expect("there is a main routine").name;
            let reached = call_graph(program).reached(main);
            program.routines.retain(|routine| reached.contains(&routine.name));
        },
    )
}
