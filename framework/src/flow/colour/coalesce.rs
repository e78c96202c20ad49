//! Makes the two ends of a copy one node. They then get one register, and the copy vanishes.
//!
//! The new node has the neighbours of both, and may be harder to colour than either. A spill costs
//! more than a copy, so two nodes are merged only if one of two tests shows that this is safe.

use super::graph::Graph;
use crate::flow::Variable;

pub fn coalesce<V: Variable>(graph: &mut Graph<V>, to: V, from: V) {
    let (Some(to), Some(from)) = (graph.node_of(to), graph.node_of(from)) else { return };
    if to == from || graph.nodes[to].neighbours.contains(&from) {
        return;
    }
    let mut ends = [to, from];
    ends.sort_by_key(|&end| graph.nodes[end].neighbours.len());
    let [small, large] = ends;

    let are_variables = ends.iter().all(|&end| graph.nodes[end].precolour.is_none());
    if are_variables
        && (brings_no_trouble(graph, small, large) || will_be_easy(graph, small, large))
    {
        graph.merge(small, large);
    } else {
        graph.nodes[small].partners.push(large);
        graph.nodes[large].partners.push(small);
    }
}

// ANCHOR: tests
/// George's test: each hard neighbour of `small` is one of `large` already. So once the easy nodes
/// are out, the merged node is just what `large` would have been.
fn brings_no_trouble<V>(graph: &Graph<V>, small: usize, large: usize) -> bool {
    let mut hard = graph.nodes[small].neighbours.iter().filter(|&&it| is_hard(graph, it));
    hard.all(|it| graph.nodes[large].neighbours.contains(it))
}

/// Briggs's test: the merged node would have fewer than *k* hard neighbours. So once the easy nodes
/// are out, it is easy itself.
fn will_be_easy<V>(graph: &Graph<V>, one: usize, other: usize) -> bool {
    let neighbours = graph.nodes[one].neighbours.union(&graph.nodes[other].neighbours);
    neighbours.filter(|&&it| is_hard(graph, it)).take(graph.k).count() < graph.k
}

/// Whether a node may still be there when the easy ones have been taken out.
fn is_hard<V>(graph: &Graph<V>, node: usize) -> bool {
    graph.nodes[node].neighbours.len() >= graph.k || graph.nodes[node].precolour.is_some()
}
// ANCHOR_END: tests
