//! Which routine calls which.

use std::collections::{HashMap, HashSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, Walker};
use rungs_framework::Name;

/// The calls that a program's code holds. A target asks it how much stack there must be.
#[derive(Clone, Debug, Default)]
pub struct CallGraph(DiGraphMap<Name, ()>);

impl CallGraph {
    /// Notes that the code of `caller` holds a call of `callee`.
    pub fn add(&mut self, caller: Name, callee: Name) {
        self.0.add_edge(caller, callee, ());
    }

    /// `root`, and the routines that calls can lead to from there.
    pub fn reached(&self, root: Name) -> HashSet<Name> {
        Dfs::new(&self.0, root).iter(&self.0).collect()
    }

    /// The routines that can be open more than once at a time.
    pub fn recursive(&self) -> HashSet<Name> {
        let is_cycle =
            |group: &Vec<Name>| group.len() > 1 || self.0.contains_edge(group[0], group[0]);
        kosaraju_scc(&self.0).into_iter().filter(is_cycle).flatten().collect()
    }

    /// The most words that `root` and the calls below it take at once, unless they may recurse.
    pub fn deepest(&self, root: Name, words: impl Fn(Name) -> usize) -> Option<usize> {
        let reached = self.reached(root);
        if !self.recursive().is_disjoint(&reached) {
            return None;
        }
        let mut below: HashMap<Name, usize> = HashMap::new();
        let deepest = |routine: Name, below: &HashMap<Name, usize>| {
            words(routine)
                + self.0.neighbors(routine).map(|callee| below[&callee]).max().unwrap_or(0)
        };
        // The groups come with callees before their callers.
        for routine in
            kosaraju_scc(&self.0).into_iter().flatten().filter(|each| reached.contains(each))
        {
            below.insert(routine, deepest(routine, &below));
        }
        Some(deepest(root, &below))
    }
}
