//! Edits that follow the parsed tree: cut a node out, or put a smaller one in its place.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use rungs_framework::Source;
use rungs_framework::inspect::Outline;

use super::edits::{Edit, with_separator};
use super::layout::{beside, indentation};
use super::words;

/// Small things that many languages can say. Where one cannot stand, the parser says so.
const LEAVES: [&str; 6] = ["0", "1", "2", "true", "0 < 1", "1 < 0"];

pub struct Nodes<'a> {
    pub text: &'a str,
    /// Each after its parent.
    nodes: Vec<Node>,
}

struct Node {
    kind: usize,
    /// The text of the node and all below it. It is empty for one that no text stands for.
    range: Range<usize>,
    children: Vec<usize>,
}

impl<'a> Nodes<'a> {
    pub fn new(source: &'a Source, outline: &[Outline]) -> Self {
        let node = |it: &Outline| Node {
            kind: it.kind,
            range: source.bytes(it.span).unwrap_or_default(),
            children: Vec::new(),
        };
        let mut nodes: Vec<Node> = outline.iter().map(node).collect();
        for (position, Outline { parent, .. }) in outline.iter().enumerate().rev() {
            let range = balanced(source.text(), nodes[position].range.clone());
            nodes[position].range = range.clone();
            if let Some(parent) =
                parent.map(|parent| &mut nodes[parent]).filter(|_| !range.is_empty())
            {
                let own = if parent.range.is_empty() { &range } else { &parent.range };
                parent.range = own.start.min(range.start)..own.end.max(range.end);
                parent.children.insert(0, position);
            }
        }
        Self { text: source.text(), nodes }
    }

    /// For each name, cuts out all the statements that mention it after its first time. That frees
    /// a whole routine or array to go, at the price of one try.
    pub fn mentions(&self) -> Vec<Edit> {
        // The innermost node around each byte, of those that have their lines to themselves.
        let mut owners = vec![None; self.text.len()];
        for Node { range, .. } in self.largest_first() {
            let (before, after) = beside(self.text, range);
            if before.trim().is_empty() && matches!(after.trim(), "" | ";" | ".") {
                owners[range.clone()].fill(Some(range));
            }
        }
        let edits = words::names(self.text).into_values().filter_map(|places| {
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
            let cuts = runs.into_iter().filter_map(|run| with_separator(self.text, run).next());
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
            .flat_map(|range| with_separator(self.text, range))
            .map(|range| Edit::delete([range]))
            .collect()
    }

    /// Puts in each node's place each of the nearest nodes of its kind below it.
    pub fn hoists(&self) -> Vec<Edit> {
        let hoist = |outer: &Node, inner: &Node| {
            let [old, new] = [inner, outer]
                .map(|node| format!("\n{}", indentation(self.text, node.range.start)));
            Edit::replace(outer.range.clone(), self.text[inner.range.clone()].replace(&old, &new))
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

    fn nearest(&self, top: &Node, kind: usize) -> Vec<&Node> {
        let (mut found, mut waiting) = (Vec::new(), top.children.clone());
        while let Some(node) = waiting.pop().map(|position| &self.nodes[position]) {
            if node.kind == kind { found.push(node) } else { waiting.extend(&node.children) }
        }
        found
    }
}

/// Widens a range by the brackets around it that pair with ones inside. A tree has no nodes for them.
fn balanced(text: &str, mut range: Range<usize>) -> Range<usize> {
    const OPENERS: [char; 3] = ['(', '[', '{'];
    const CLOSERS: [char; 3] = [')', ']', '}'];
    let (mut open, mut stray) = (0, 0);
    for character in text[range.clone()].chars() {
        match (OPENERS.contains(&character), CLOSERS.contains(&character)) {
            (true, _) => open += 1,
            (_, true) if open > 0 => open -= 1,
            (_, true) => stray += 1,
            _ => {}
        }
    }
    for _ in 0..open {
        range.end = text[range.end..]
            .trim_start()
            .strip_prefix(CLOSERS)
            .map_or(range.end, |rest| text.len() - rest.len());
    }
    for _ in 0..stray {
        range.start =
            text[..range.start].trim_end().strip_suffix(OPENERS).map_or(range.start, str::len);
    }
    range
}
