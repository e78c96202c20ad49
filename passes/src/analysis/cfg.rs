//! The control-flow graph.

use foldhash::HashMap;
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, Walker};
use rungs_framework::{Name, flow};

use crate::quads::Routine;

/// Which of a routine's blocks can follow which. A block is known by its position, and 0 is the entry.
#[derive(Default)]
pub struct Cfg {
    /// One node for each block, with its label, and one edge for each target of its jump.
    pub graph: DiGraph<Name, (), usize>,
    positions: HashMap<Name, usize>,
}

impl Cfg {
    /// The graph of a routine as it is now.
    pub fn of(routine: &Routine) -> Self {
        let mut graph = DiGraph::default();
        let positions: HashMap<Name, usize> = routine
            .blocks
            .iter()
            .map(|block| (block.label, graph.add_node(block.label).index()))
            .collect();
        for (from, block) in routine.blocks.iter().enumerate() {
            for target in block.end.targets() {
                graph.add_edge(from.into(), positions[target].into(), ());
            }
        }
        Self { graph, positions }
    }

    /// The block with this label.
    pub fn position(&self, label: Name) -> usize {
        self.positions[&label]
    }

    /// The blocks that `block` may go to.
    pub fn successors(&self, block: usize) -> impl Iterator<Item = usize> {
        flow::successors(&self.graph, block)
    }

    /// The blocks that may go to `block`, once for each way in which they may.
    pub fn predecessors(&self, block: usize) -> impl Iterator<Item = usize> {
        flow::predecessors(&self.graph, block)
    }

    /// For each block, whether any path from the entry leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reachable = vec![false; self.graph.node_count()];
        if !reachable.is_empty() {
            Dfs::new(&self.graph, 0.into())
                .iter(&self.graph)
                .for_each(|node| reachable[node.index()] = true);
        }
        reachable
    }
}
