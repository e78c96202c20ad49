//! The interference graph.

use petgraph::graphmap::UnGraphMap;
use rungs_framework::flow;

use crate::quads::{Routine, Temp};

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
        let flow::Interference { graph, copies, .. } = flow::Interference::of(&routine.into());
        Self { graph: UnGraphMap::from_graph(graph.into_graph::<u32>()), copies }
    }
}
