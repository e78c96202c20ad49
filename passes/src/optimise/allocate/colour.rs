//! Colours an interference graph: coalesce, simplify, select.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};
use std::ops::{Index, IndexMut};

use super::spill::Spiller;
use crate::analysis::{Interference, Loops};
use crate::quads::Temp;

/// A colour for each temporary, by its number, or else the ones to spill.
pub fn colour(
    interference: Interference,
    colours: &[usize],
    spiller: &Spiller,
    loops: &Loops,
) -> Result<Vec<Option<usize>>, BTreeSet<Temp>> {
    let Interference { graph, mut copies } = interference;
    let node = |temp: Temp| Node {
        members: vec![temp],
        neighbours: graph.neighbors(temp).collect(),
        partners: Vec::new(),
        cost: spiller.cost(temp),
    };
    let count = graph.nodes().map(|temp| temp.0 + 1).max().unwrap_or(0);
    let nodes =
        (0..count).map(|number| graph.contains_node(Temp(number)).then(|| node(Temp(number))));
    let mut graph = Graph { nodes: nodes.collect(), merged: HashMap::new(), k: colours.len() };
    copies.sort_by_key(|&(block, ..)| Reverse(loops.weight(block)));
    copies.iter().for_each(|&(_, to, from)| graph.coalesce(to, from));

    let (mut chosen, mut failed) = (vec![None; count], Vec::new());
    for temp in graph.simplify().into_iter().rev() {
        let Node { members, neighbours, partners, .. } = &graph[temp];
        let is_free = |colour: &usize| neighbours.iter().all(|it| chosen[it.0] != Some(*colour));
        // A copy that could not safely be coalesced may still vanish, if its ends get one colour.
        let wished = partners.iter().filter_map(|it| chosen[it.0]);
        match wished.chain(colours.iter().copied()).find(is_free) {
            Some(colour) => members.iter().for_each(|member| chosen[member.0] = Some(colour)),
            None => failed.push(temp),
        }
    }
    if failed.is_empty() {
        return Ok(chosen);
    }
    let victims: BTreeSet<Temp> =
        failed.into_iter().flat_map(|temp| graph.victims(temp, spiller)).collect();
    assert!(!victims.is_empty(), "one statement needs more registers than there are");
    Err(victims)
}

struct Graph {
    /// By number. One that has been coalesced into another is gone.
    nodes: Vec<Option<Node>>,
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
        ends.sort_by_key(|end| self[*end].neighbours.len());
        let [small, large] = ends;
        let (few, many) = (&self[small].neighbours, &self[large].neighbours);
        if small == large || few.contains(&large) {
            return;
        }
        let is_hard = |temp: &&Temp| self[**temp].neighbours.len() >= self.k;
        let george = few.iter().filter(is_hard).all(|temp| many.contains(temp));
        let briggs = || few.union(many).filter(is_hard).nth(self.k - 1).is_none();
        if !george && !briggs() {
            self[small].partners.push(large);
            return self[large].partners.push(small);
        }

        let Node { members, neighbours, partners, cost } =
            self.nodes[small.0].take().expect("it is a node");
        for &neighbour in &neighbours {
            self[neighbour].neighbours.remove(&small);
            self[neighbour].neighbours.insert(large);
        }
        let node = &mut self[large];
        node.members.extend(members);
        node.neighbours.extend(neighbours);
        node.partners.extend(partners);
        node.cost = node.cost.saturating_add(cost);
        self.merged.insert(small, large);
    }

    /// Takes the nodes out one by one. One with fewer than k neighbours can always be coloured
    /// later. When there is none, out goes the one that would be the best to spill, in hope.
    fn simplify(&self) -> Vec<Temp> {
        let mut degrees: Vec<Option<usize>> =
            self.nodes.iter().map(|node| Some(node.as_ref()?.neighbours.len())).collect();
        let price = |temp: Temp, degree: usize| {
            Reverse((self[temp].cost.saturating_mul(1 << 10) / degree.max(1) as u64, temp, degree))
        };
        let (mut easy, mut hard) = (Vec::new(), BinaryHeap::new());
        for (number, degree) in degrees.iter().enumerate() {
            match *degree {
                Some(degree) if degree >= self.k => hard.push(price(Temp(number), degree)),
                Some(_) => easy.push(Temp(number)),
                None => {}
            }
        }

        let mut order = Vec::new();
        loop {
            while let Some(temp) = easy.pop() {
                degrees[temp.0] = None;
                order.push(temp);
                for &neighbour in &self[temp].neighbours {
                    let Some(degree) = &mut degrees[neighbour.0] else { continue };
                    *degree -= 1;
                    easy.extend((*degree + 1 == self.k).then_some(neighbour));
                }
            }
            let Some(Reverse((_, temp, priced_at))) = hard.pop() else { return order };
            match degrees[temp.0] {
                Some(degree) if degree != priced_at => hard.push(price(temp, degree)),
                Some(_) => easy.push(temp),
                None => {}
            }
        }
    }

    /// What to spill for a node that got no colour: itself, or if that cannot help its cheapest neighbour.
    fn victims(&self, temp: Temp, spiller: &Spiller) -> Vec<Temp> {
        let spillable = |node: &Node| {
            node.members.iter().copied().filter(|&it| spiller.can_spill(it)).collect::<Vec<_>>()
        };
        let node = &self[temp];
        let own = spillable(node);
        if !own.is_empty() {
            return own;
        }
        let others = node.neighbours.iter().flat_map(|it| spillable(&self[*it]));
        others.min_by_key(|&it| spiller.cost(it)).into_iter().collect()
    }
}

impl Index<Temp> for Graph {
    type Output = Node;

    fn index(&self, temp: Temp) -> &Node {
        self.nodes[temp.0].as_ref().expect("it is a node")
    }
}

impl IndexMut<Temp> for Graph {
    fn index_mut(&mut self, temp: Temp) -> &mut Node {
        self.nodes[temp.0].as_mut().expect("it is a node")
    }
}
