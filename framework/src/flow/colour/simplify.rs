//! Takes the nodes out of the graph one by one.
//!
//! An easy node can always be coloured later, so it goes first. When none is left, out goes the one
//! that would be the best to spill: the cheapest for its number of neighbours. It is not spilled
//! yet, since some of those may turn out to share a colour.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Graph, Node};

/// The nodes that need a colour, in the order in which they are taken out.
pub fn simplify<V>(graph: &Graph<V>) -> Vec<usize> {
    // For each such node that is still in, how many of its neighbours are.
    let needs_colour = |node: &Node| node.merged_into.is_none() && node.precolour.is_none();
    let degree = |node: &Node| needs_colour(node).then_some(node.neighbours.len());
    let mut degrees: Vec<Option<usize>> = graph.nodes.iter().map(degree).collect();

    let (mut easy, mut hard) = (Vec::new(), Hard { nodes: &graph.nodes, heap: BinaryHeap::new() });
    for (node, &degree) in degrees.iter().enumerate() {
        match degree {
            Some(degree) if degree < graph.k => easy.push(node),
            Some(degree) => hard.add(node, degree),
            None => {}
        }
    }

    let mut order = Vec::new();
    while let Some(node) = easy.pop().or_else(|| hard.best_to_spill(&degrees)) {
        degrees[node] = None;
        order.push(node);
        for &neighbour in &graph.nodes[node].neighbours {
            let Some(degree) = &mut degrees[neighbour] else { continue };
            if *degree == graph.k {
                easy.push(neighbour);
            }
            *degree -= 1;
        }
    }
    order
}

/// The nodes that were hard at the start.
///
/// To look through them all for each one that is taken out would take quadratic time, so they wait
/// in a heap. A node's price rises as it loses neighbours, and never falls. So it is enough to
/// correct a price when it comes to the top.
struct Hard<'a> {
    nodes: &'a [Node],
    /// A price, its node, and the degree that it was worked out for.
    heap: BinaryHeap<Reverse<(u64, usize, usize)>>,
}

impl Hard<'_> {
    fn add(&mut self, node: usize, degree: usize) {
        /// Keeps the fraction of the quotient.
        const SCALE: u64 = 1 << 10;
        let price = self.nodes[node].cost.saturating_mul(SCALE) / degree.max(1) as u64;
        self.heap.push(Reverse((price, node, degree)));
    }

    fn best_to_spill(&mut self, degrees: &[Option<usize>]) -> Option<usize> {
        loop {
            let Reverse((_, node, priced_for)) = self.heap.pop()?;
            match degrees[node] {
                Some(degree) if degree == priced_for => return Some(node),
                Some(degree) => self.add(node, degree),
                None => {}
            }
        }
    }
}
