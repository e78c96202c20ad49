//! An interference graph whose nodes can be merged.

use std::collections::BTreeSet;
use std::mem::take;

use foldhash::HashMap;

use crate::flow::{Costs, Interference, Variable};

/// Variables, nodes and colours are all known by their numbers. At first each variable is a node.
pub struct Graph<V> {
    pub variables: Vec<V>,
    pub nodes: Vec<Node>,
    /// How many colours there are.
    pub k: usize,
    numbers: HashMap<V, usize>,
}

#[derive(Default)]
pub struct Node {
    /// The variables that it stands for.
    pub members: Vec<usize>,
    pub neighbours: BTreeSet<usize>,
    /// The other ends of those of its copies that were not coalesced.
    pub partners: Vec<usize>,
    pub precolour: Option<usize>,
    /// What it would cost to spill all its members.
    pub cost: u64,
    /// The node that it has become a part of. Then it holds nothing else.
    pub merged_into: Option<usize>,
}

impl<V: Variable> Graph<V> {
    /// A register that is not free stands in nobody's way, so it is left out.
    pub fn new<R: PartialEq>(
        interference: &Interference<V>,
        costs: &Costs<V>,
        free: &[R],
        precoloured: impl Fn(V) -> Option<R>,
    ) -> Self {
        let matters = |&it: &V| precoloured(it).is_none_or(|register| free.contains(&register));
        let mut variables: Vec<V> = interference.graph.nodes().filter(matters).collect();
        variables.sort();
        let numbers: HashMap<V, usize> = variables.iter().copied().zip(0..).collect();

        let node = |(number, &variable): (usize, &V)| {
            let neighbours = interference.graph.neighbors(variable).filter(|&it| it != variable);
            Node {
                members: vec![number],
                neighbours: neighbours.filter_map(|it| numbers.get(&it).copied()).collect(),
                precolour: precoloured(variable)
                    .and_then(|own| free.iter().position(|it| *it == own)),
                cost: costs.of_spilling(variable).unwrap_or(u64::MAX),
                ..Node::default()
            }
        };
        let nodes = variables.iter().enumerate().map(node).collect();
        Self { variables, nodes, k: free.len(), numbers }
    }

    /// The node that stands for a variable now.
    pub fn node_of(&self, variable: V) -> Option<usize> {
        let mut node = *self.numbers.get(&variable)?;
        while let Some(larger) = self.nodes[node].merged_into {
            node = larger;
        }
        Some(node)
    }

    /// Makes `small` a part of `large`, which gets its neighbours.
    pub fn merge(&mut self, small: usize, large: usize) {
        let Node { members, neighbours, partners, cost, .. } = take(&mut self.nodes[small]);
        self.nodes[small].merged_into = Some(large);
        for &neighbour in &neighbours {
            self.nodes[neighbour].neighbours.remove(&small);
            self.nodes[neighbour].neighbours.insert(large);
        }
        let large = &mut self.nodes[large];
        large.members.extend(members);
        large.neighbours.extend(neighbours);
        large.partners.extend(partners);
        large.cost = large.cost.saturating_add(cost);
    }
}
