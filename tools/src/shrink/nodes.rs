//! Edits that follow the parsed tree: cut a node out, or put a smaller one in its place.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::syntax::{Edit, Node, Syntax, beside, with_separator};

/// Small things that many languages can say. Where one cannot stand, the parser says so.
const LEAVES: [&str; 6] = ["0", "1", "2", "true", "0 < 1", "1 < 0"];
/// Pairs of cuts are many, so they are tried only on a program with no more nodes than this.
const FEW_NODES: usize = 40;

impl Syntax {
    /// For each name, cuts out all the statements that mention it after its first time. That frees
    /// a whole routine or array to go, at the price of one try.
    pub fn mentions(&self) -> Vec<Edit> {
        // The innermost node around each byte, of those that have their lines to themselves.
        let mut owners = vec![None; self.text.len()];
        for Node { range, .. } in self.largest_first() {
            let (before, after) = beside(&self.text, range);
            if before.trim().is_empty() && matches!(after.trim(), "" | ";" | ".") {
                owners[range.clone()].fill(Some(range));
            }
        }
        let edits = self.names().into_values().filter_map(|places| {
            let statements = places[1..].iter().filter_map(|place| owners[place.start]);
            let mut statements: Vec<_> =
                statements.filter(|it| it.start > places[0].start).collect();
            statements.sort_by_key(|range| range.start);
            let mut runs: Vec<Range<usize>> = Vec::new();
            for next in statements {
                match runs.last_mut() {
                    Some(run)
                        if matches!(
                            self.text[run.end.min(next.start)..next.start].trim(),
                            "" | ";"
                        ) =>
                    {
                        run.end = run.end.max(next.end);
                    }
                    _ => runs.push(next.clone()),
                }
            }
            let cuts = runs.into_iter().filter_map(|run| with_separator(&self.text, run).next());
            Some(Edit::delete(cuts)).filter(|edit| edit.0.len() > 1)
        });
        let mut edits: Vec<Edit> = edits.collect();
        edits.sort_by_key(|edit| {
            Reverse(edit.0.iter().map(|(range, _)| range.len()).sum::<usize>())
        });
        edits
    }

    /// Cuts out each node, and each half, quarter and so on of a long list, the largest first.
    pub fn deletions(&self) -> Vec<Edit> {
        let mut ranges = Vec::new();
        for node in &self.nodes {
            let sizes =
                std::iter::successors(Some(node.children.len().next_power_of_two()), |size| {
                    Some(size / 2)
                });
            for run in
                sizes.take_while(|&size| size > 0).flat_map(|size| node.children.chunks(size))
            {
                let (first, last) =
                    (&self.nodes[run[0]].range, &self.nodes[run[run.len() - 1]].range);
                ranges.push(first.start.min(last.start)..first.end.max(last.end));
            }
        }
        ranges.sort_by_key(|range| (Reverse(range.len()), Reverse(range.start)));
        ranges.dedup();
        ranges
            .into_iter()
            .flat_map(|range| with_separator(&self.text, range))
            .map(|range| Edit::delete([range]))
            .collect()
    }

    /// Puts in each node's place each of the nearest nodes of its kind below it.
    pub fn hoists(&self) -> Vec<Edit> {
        let hoist = |outer: &Node, inner: &Node| {
            Edit::replace(outer.range.clone(), self.indent(&self.outdented(inner), outer))
        };
        let mut edits = Vec::new();
        for outer in self.largest_first() {
            let near = self.nearest(outer, outer.kind);
            let further: Vec<_> =
                near.iter().flat_map(|inner| self.nearest(inner, outer.kind)).collect();
            edits.extend(near.iter().chain(&further).take(16).map(|inner| hoist(outer, inner)));
        }
        edits
    }

    /// Puts the value that a name is bound to wherever the name is used, and the binding's body in
    /// the place of the whole, as from `(let ([x 1]) (+ x x))` to `(+ 1 1)`.
    pub fn inlinings(&self) -> Vec<Edit> {
        let inlining = |binder: &Range<usize>, places: &[Range<usize>]| {
            let value = self.nodes.iter().find(|it| it.range.start >= binder.end)?;
            let mut around = std::iter::successors(value.parent, |&at| self.nodes[at].parent);
            let last_child = |whole: &Node| whole.children.last().map(|&last| &self.nodes[last]);
            let (whole, body) = around.find_map(|at| {
                let body = last_child(&self.nodes[at])?;
                (body.range.start >= value.range.end).then_some((&self.nodes[at], body))
            })?;
            let uses = places.iter().filter(|place| body.range.contains(&place.start));
            let uses = uses.map(|place| (place.clone(), self.text[value.range.clone()].to_owned()));
            let uses = Some(Vec::from_iter(uses)).filter(|uses| !uses.is_empty())?;
            let [before, after] =
                [whole.range.start..body.range.start, body.range.end..whole.range.end]
                    .map(|cut| [(cut, String::new())]);
            Some(Edit(before.into_iter().chain(uses).chain(after).collect()))
        };
        let is_use = |place: &Range<usize>| self.nodes.iter().any(|node| node.range == *place);
        let mut edits = Vec::new();
        for places in self.names().values() {
            let binders = places.iter().filter(|place| !is_use(place));
            edits.extend(binders.filter_map(|binder| inlining(binder, places)));
        }
        edits
    }

    /// Two cuts at once, of which neither would leave a valid program: a name that is not used goes
    /// with some leaf, as a parameter with its argument. Or a child takes its parent's place, and
    /// gives 0 there.
    pub fn pairs(&self) -> Vec<Edit> {
        let nodes =
            Some(self.largest_first()).filter(|all| all.len() <= FEW_NODES).unwrap_or_default();
        let mut edits = Vec::new();
        for unused in self.names().into_values().filter(|places| places.len() == 1).flatten() {
            let leaves =
                nodes.iter().filter(|it| it.children.is_empty() && it.range.start >= unused.end);
            edits.extend(leaves.map(|leaf| Edit::delete([unused.clone(), leaf.range.clone()])));
        }
        for outer in nodes {
            for inner in self.nearest(outer, outer.kind) {
                let Some(last) = inner.children.last().map(|&last| &self.nodes[last]) else {
                    continue;
                };
                edits.push(Edit(vec![
                    (outer.range.start..inner.range.start, String::new()),
                    (last.range.clone(), LEAVES[0].to_owned()),
                    (inner.range.end..outer.range.end, String::new()),
                ]));
            }
        }
        edits
    }

    /// Puts in each node's place a leaf, or one of the shortest nodes of its kind in the program.
    pub fn replacements(&self) -> Vec<Edit> {
        let mut shortest: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for node in self.largest_first().into_iter().rev() {
            let (known, text) =
                (shortest.entry(node.kind).or_default(), &self.text[node.range.clone()]);
            if known.len() < 3 && !known.contains(&text) && !text.contains('\n') {
                known.push(text);
            }
        }
        let edits = self.largest_first().into_iter().flat_map(|node| {
            let texts = LEAVES.iter().chain(&shortest[&node.kind]);
            texts.map(|text| Edit::replace(node.range.clone(), *text))
        });
        edits.collect()
    }

    /// Puts in the place of each statement of several lines one that shows a value from inside it,
    /// by the template `show`. A wrong value then needs no loop or branch to tell of it.
    pub fn displays(&self, show: &str) -> Vec<Edit> {
        let mut nodes = self.largest_first();
        nodes.dedup_by_key(|node| &node.range);
        let (long, short): (Vec<&Node>, _) =
            nodes.into_iter().partition(|node| self.text[node.range.clone()].contains('\n'));
        let edits = long.into_iter().flat_map(|outer| {
            let is_value =
                |it: &&&Node| it.children.len() > 1 && outer.range.contains(&it.range.start);
            let values =
                short.iter().filter(is_value).take(8).map(|it| &self.text[it.range.clone()]);
            let shown = values.map(|value| show.replace("$value", value));
            shown.map(|text| Edit::replace(outer.range.clone(), text)).collect::<Vec<_>>()
        });
        edits.collect()
    }

    fn largest_first(&self) -> Vec<&Node> {
        let mut nodes: Vec<&Node> =
            self.nodes.iter().filter(|node| !node.range.is_empty()).collect();
        nodes.sort_by_key(|node| Reverse(node.range.len()));
        nodes
    }
}
