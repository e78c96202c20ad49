//! Colours an interference graph: coalesce, simplify, select.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap};

use super::spill::Spiller;
use crate::analysis::{Interference, Loops};
use crate::quads::Temp;

/// A colour for each temporary, or else the ones to spill.
pub fn colour(
    interference: Interference,
    colours: &[usize],
    spiller: &Spiller,
    loops: &Loops,
) -> Result<HashMap<Temp, usize>, BTreeSet<Temp>> {
    let Interference { graph, mut copies } = interference;
    let node = |temp: Temp| Node {
        members: vec![temp],
        neighbours: graph.neighbors(temp).collect(),
        partners: Vec::new(),
        cost: spiller.cost(temp),
    };
    let mut graph = Graph {
        nodes: graph.nodes().map(|temp| (temp, node(temp))).collect(),
        merged: HashMap::new(),
        k: colours.len(),
    };
    copies.sort_by_key(|&(block, ..)| Reverse(loops.weight(block)));
    copies.iter().for_each(|&(_, to, from)| graph.coalesce(to, from));

    let (mut chosen, mut uncoloured) = (HashMap::new(), BTreeSet::new());
    for temp in graph.simplify().into_iter().rev() {
        let Node { members, neighbours, partners, .. } = &graph.nodes[&temp];
        let taken: Vec<usize> =
            neighbours.iter().filter_map(|it| chosen.get(it)).copied().collect();
        // A copy that could not safely be coalesced may still vanish, if its ends get one colour.
        let wished = partners.iter().filter_map(|it| chosen.get(it));
        match wished.chain(colours).copied().find(|colour| !taken.contains(colour)) {
            Some(colour) => chosen.extend(members.iter().map(|&member| (member, colour))),
            None => uncoloured.extend(graph.victims(temp, spiller)),
        }
    }
    if chosen.len() == graph.nodes.values().map(|node| node.members.len()).sum::<usize>() {
        return Ok(chosen);
    }
    assert!(!uncoloured.is_empty(), "one statement needs more registers than there are");
    Err(uncoloured)
}

struct Graph {
    nodes: BTreeMap<Temp, Node>,
    /// For each temporary that has been coalesced, the one that it went into.
    merged: HashMap<Temp, Temp>,
    k: usize,
}

struct Node {
    members: Vec<Temp>,
    neighbours: BTreeSet<Temp>,
    /// The other ends of its copies.
    partners: Vec<Temp>,
    cost: u64,
}

impl Graph {
    /// Makes the two ends of a copy one node, unless that could make the graph harder to colour.
    fn coalesce(&mut self, one: Temp, other: Temp) {
        let mut ends = [one, other].map(|temp| {
            std::iter::successors(Some(temp), |it| self.merged.get(it).copied())
                .last()
                .unwrap_or(temp)
        });
        ends.sort_by_key(|end| self.nodes[end].neighbours.len());
        let [small, large] = ends;
        let (few, many) = (&self.nodes[&small].neighbours, &self.nodes[&large].neighbours);
        if small == large || few.contains(&large) {
            return;
        }
        let is_hard = |temp: &&Temp| self.nodes[temp].neighbours.len() >= self.k;
        let george = few.iter().filter(is_hard).all(|temp| many.contains(temp));
        let briggs = || few.union(many).filter(is_hard).nth(self.k - 1).is_none();
        if !george && !briggs() {
            self.node(small).partners.push(large);
            return self.node(large).partners.push(small);
        }

        let Node { members, neighbours, partners, cost } =
            self.nodes.remove(&small).expect("it is a node");
        for &neighbour in &neighbours {
            self.node(neighbour).neighbours.remove(&small);
            self.node(neighbour).neighbours.insert(large);
        }
        let node = self.node(large);
        node.members.extend(members);
        node.neighbours.extend(neighbours);
        node.partners.extend(partners);
        node.cost = node.cost.saturating_add(cost);
        self.merged.insert(small, large);
    }

    /// Takes the nodes out one by one. One with fewer than k neighbours can always be coloured
    /// later. When there is none, out goes the one that would be the best to spill, in hope.
    fn simplify(&self) -> Vec<Temp> {
        let mut degrees: HashMap<Temp, usize> =
            self.nodes.iter().map(|(&temp, node)| (temp, node.neighbours.len())).collect();
        let mut easy: Vec<Temp> =
            self.nodes.keys().copied().filter(|temp| degrees[temp] < self.k).collect();
        let price = |temp: Temp, degree: usize| {
            Reverse((
                self.nodes[&temp].cost.saturating_mul(1 << 10) / degree.max(1) as u64,
                temp,
                degree,
            ))
        };
        let mut hard: BinaryHeap<_> = degrees
            .iter()
            .filter(|&(_, &degree)| degree >= self.k)
            .map(|(&temp, &degree)| price(temp, degree))
            .collect();

        let mut order = Vec::new();
        while let Some((temp, priced_at)) = easy
            .pop()
            .map(|temp| (temp, None))
            .or_else(|| hard.pop().map(|Reverse((_, temp, degree))| (temp, Some(degree))))
        {
            let Some(&degree) = degrees.get(&temp) else { continue };
            if priced_at.is_some_and(|then| then != degree) {
                hard.push(price(temp, degree));
                continue;
            }
            degrees.remove(&temp);
            order.push(temp);
            for neighbour in &self.nodes[&temp].neighbours {
                let Some(degree) = degrees.get_mut(neighbour) else { continue };
                *degree -= 1;
                easy.extend((*degree + 1 == self.k).then_some(neighbour));
            }
        }
        order
    }

    /// What to spill for a node that got no colour: itself, or if that cannot help its cheapest neighbour.
    fn victims(&self, temp: Temp, spiller: &Spiller) -> Vec<Temp> {
        let spillable = |node: &Node| {
            node.members.iter().copied().filter(|&it| spiller.can_spill(it)).collect::<Vec<_>>()
        };
        let node = &self.nodes[&temp];
        let own = spillable(node);
        if !own.is_empty() {
            return own;
        }
        let others = node.neighbours.iter().flat_map(|it| spillable(&self.nodes[it]));
        others.min_by_key(|&it| spiller.cost(it)).into_iter().collect()
    }

    fn node(&mut self, temp: Temp) -> &mut Node {
        self.nodes.get_mut(&temp).expect("it is a node")
    }
}
