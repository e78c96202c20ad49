//! The interference graph.

use petgraph::graphmap::UnGraphMap;

use super::Liveness;
use crate::quads::{Atom, Routine, Stmt, Temp, Value};

/// Which temporaries cannot share a register.
pub struct Interference {
    /// Two are joined if one is set while the other is live.
    pub graph: UnGraphMap<Temp, ()>,
    /// Each copy from one temporary to another, with its block. It vanishes if they do share.
    pub copies: Vec<(usize, Temp, Temp)>,
}

impl Interference {
    /// The graph of a routine, with a node for each temporary that its code names.
    pub fn of(routine: &Routine) -> Self {
        let (mut graph, mut copies) = (UnGraphMap::new(), Vec::new());
        let used = routine
            .stmts()
            .flat_map(Stmt::uses)
            .chain(routine.blocks.iter().flat_map(|block| block.end.uses()));
        used.for_each(|temp| _ = graph.add_node(temp));
        Liveness::after_stmts(routine, |block, stmt, live| {
            let Stmt::Set(set, value) = stmt else { return };
            graph.add_node(*set);
            // After a copy the two are equal, so that alone does not keep them apart.
            let source = match value {
                Value::Copy(Atom::Temp(source)) | Value::Checked(Atom::Temp(source), ..) => {
                    Some(*source)
                }
                _ => None,
            };
            copies.extend(source.map(|source| (block, *set, source)));
            for &other in live.iter().filter(|&other| other != set && Some(*other) != source) {
                graph.add_edge(*set, other, ());
            }
        });
        Self { graph, copies }
    }
}
