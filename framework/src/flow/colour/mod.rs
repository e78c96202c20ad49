//! Colours an interference graph, with one colour for each register.
//!
//! This is Chaitin's method, with the improvements of Briggs. Say that there are *k* colours. A node
//! with fewer than *k* neighbours is *easy*: whatever they get, a colour is left for it.
//!
//! 1. *Coalesce*: make the two ends of a copy one node, where that is safe.
//! 2. *Simplify*: take the nodes out one by one, easy ones first. That makes their neighbours easier.
//! 3. *Select*: put them back, the last first, and give each a colour that its neighbours lack.
//!
//! A node that finds none is *spilled*: it must live in memory. A register that the code names is a
//! *precoloured* node. It is never merged nor taken out, and its neighbours must avoid its colour.

mod coalesce;
mod graph;
mod simplify;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use self::coalesce::coalesce;
use self::graph::{Graph, Node};
use self::simplify::simplify;
use super::{Costs, Interference, Variable};

/// Where the variables of a routine go.
#[non_exhaustive]
pub struct Colouring<V, R> {
    /// The register of each variable that has got one, or that is one.
    pub registers: BTreeMap<V, R>,
    /// The variables that must live in memory. [`slots`](super::slots) finds them room.
    pub spilled: BTreeSet<V>,
}

/// Hands out the registers `free`, of which it prefers the first. `precoloured` tells which
/// variables are registers already, be they free or not.
///
/// If a variable that `costs` has no price for gets no register, a neighbour is spilled in its
/// stead. Then the caller must rewrite the code, and colour again.
///
/// # Panics
/// If there is no such neighbour either.
pub fn colour<V: Variable, R: Copy + PartialEq>(
    interference: &Interference<V>,
    costs: &Costs<V>,
    free: &[R],
    precoloured: impl Fn(V) -> Option<R>,
) -> Colouring<V, R> {
    let mut graph = Graph::new(interference, costs, free, &precoloured);
    let mut copies = interference.copies.clone();
    copies.sort_by_key(|&(block, ..)| Reverse(costs.of_copying_in(block)));
    for (_, to, from) in copies {
        coalesce(&mut graph, to, from);
    }
    let order = simplify(&graph);
    let colours = select(&graph, &order);

    let named = interference.graph.nodes().filter_map(|it| Some((it, precoloured(it)?)));
    let given = graph.variables.iter().zip(&colours);
    let given = given.filter_map(|(&variable, &colour)| Some((variable, free[colour?])));
    let failed = order.iter().filter(|&&node| colours[node].is_none());
    let spilled: BTreeSet<V> = failed.flat_map(|&node| victims(&graph, node, costs)).collect();
    let is_stuck = spilled.is_empty() && colours.contains(&None);
    assert!(!is_stuck, "one statement needs more registers than there are");
    Colouring { registers: given.chain(named).collect(), spilled }
}

/// The colour of each variable that gets one.
fn select<V>(graph: &Graph<V>, order: &[usize]) -> Vec<Option<usize>> {
    let mut colours: Vec<_> = graph.nodes.iter().map(|node| node.precolour).collect();
    for &node in order.iter().rev() {
        let Node { members, neighbours, partners, .. } = &graph.nodes[node];
        let is_free = |colour: &usize| neighbours.iter().all(|&it| colours[it] != Some(*colour));
        // A copy that was not coalesced still vanishes if its ends get one colour, so try those first.
        let wished = partners.iter().filter_map(|&partner| colours[partner]);
        let colour = wished.chain(0..graph.k).find(is_free);
        members.iter().for_each(|&member| colours[member] = colour);
    }
    colours
}

/// What to spill for a node that got no colour: itself, or else its cheapest neighbour.
fn victims<V: Variable>(graph: &Graph<V>, node: usize, costs: &Costs<V>) -> Vec<V> {
    let spillable = |node: usize| {
        let members = graph.nodes[node].members.iter().map(|&member| graph.variables[member]);
        members.filter(|&member| costs.of_spilling(member).is_some())
    };
    let own: Vec<V> = spillable(node).collect();
    if !own.is_empty() {
        return own;
    }
    let neighbours = graph.nodes[node].neighbours.iter().copied();
    let others = neighbours.filter(|&it| graph.nodes[it].precolour.is_none()).flat_map(spillable);
    others.min_by_key(|&other| costs.of_spilling(other)).into_iter().collect()
}
