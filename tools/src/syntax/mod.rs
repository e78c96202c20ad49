//! A program's text, with the nodes that its parser found in it.
//!
//! The shrinker and the splicer both edit text along these nodes. Neither knows a grammar: the real
//! front end decides whether an edit has left a valid program.

mod edit;
mod lines;
mod tokens;

use std::collections::BTreeMap;
use std::ops::Range;

use rungs_framework::Source;
use rungs_framework::inspect::Outline;

pub use self::edit::{Edit, with_separator};
pub use self::lines::{beside, indentation};

#[derive(Clone)]
pub struct Syntax {
    pub text: String,
    /// Each after its parent.
    pub nodes: Vec<Node>,
    pub tokens: Vec<Range<usize>>,
}

#[derive(Clone)]
pub struct Node {
    /// The same for all nodes of one nonterminal.
    pub kind: usize,
    /// The text of the node and all below it. It is empty for one that no text stands for.
    pub range: Range<usize>,
    pub parent: Option<usize>,
    /// Those that have text.
    pub children: Vec<usize>,
}

impl Syntax {
    pub fn new(source: &Source, outline: &[Outline]) -> Self {
        let node = |&Outline { kind, span, parent }: &Outline| {
            let range = source.bytes(span).unwrap_or_default();
            Node { kind, range, parent, children: Vec::new() }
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
        let tokens = tokens::tokens(source.text(), &nodes);
        Self { text: source.text().to_owned(), nodes, tokens }
    }

    /// Each token, with its place.
    pub fn words(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.tokens.iter().map(|token| (&self.text[token.clone()], token.clone()))
    }

    /// The tokens that are numbers.
    pub fn numbers(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.words().filter(|(word, _)| word.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// Where each name stands. Keywords are among them.
    pub fn names(&self) -> BTreeMap<&str, Vec<Range<usize>>> {
        let mut names: BTreeMap<&str, Vec<Range<usize>>> = BTreeMap::new();
        for (name, place) in self.words().filter(|(word, _)| word.starts_with(char::is_alphabetic))
        {
            names.entry(name).or_default().push(place);
        }
        names
    }

    /// The nodes of a kind below `top` that have no other of that kind between.
    pub fn nearest(&self, top: &Node, kind: usize) -> Vec<&Node> {
        let (mut found, mut waiting) = (Vec::new(), top.children.clone());
        while let Some(node) = waiting.pop().map(|position| &self.nodes[position]) {
            if node.kind == kind { found.push(node) } else { waiting.extend(&node.children) }
        }
        found
    }

    /// A node's text, as it would be at the left margin.
    pub fn outdented(&self, node: &Node) -> String {
        self.outdent(&self.text[node.range.clone()], node)
    }

    /// Moves a text that is laid out for a node's place to the left margin.
    pub fn outdent(&self, text: &str, from: &Node) -> String {
        text.replace(&format!("\n{}", indentation(&self.text, from.range.start)), "\n")
    }

    /// Moves a text from the left margin to a node's place.
    pub fn indent(&self, text: &str, to: &Node) -> String {
        text.replace('\n', &format!("\n{}", indentation(&self.text, to.range.start)))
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
