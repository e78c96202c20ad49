//! The control-flow graph.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::{Incoming, Outgoing};

use crate::Name;

/// Which of a routine's blocks can follow which: a node for each block, with its label, and an edge
/// for each target of its jump. A node's index is its block's position, and 0 is the entry.
pub type Cfg = DiGraph<Name, (), usize>;

/// The blocks that `block` may go to.
pub fn successors(cfg: &Cfg, block: usize) -> impl Iterator<Item = usize> {
    cfg.neighbors_directed(block.into(), Outgoing).map(NodeIndex::index)
}

/// The blocks that may go to `block`, once for each way in which they may.
pub fn predecessors(cfg: &Cfg, block: usize) -> impl Iterator<Item = usize> {
    cfg.neighbors_directed(block.into(), Incoming).map(NodeIndex::index)
}
