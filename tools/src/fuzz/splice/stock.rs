//! The pieces of the samples.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::sieve::Sieve;
use crate::syntax::{Edit, Node, Syntax};

pub struct Stock {
    samples: Vec<Syntax>,
    /// The words that are names, and not keywords.
    names: BTreeSet<String>,
    /// For each kind of node, one list for each way in which such a node is written. A piece is a
    /// position among the samples, and one among its nodes.
    pieces: BTreeMap<usize, Vec<Vec<(usize, usize)>>>,
}

impl Stock {
    pub fn new(samples: Vec<Syntax>, sieve: &Sieve) -> Self {
        let mut stock = Self { names: names(&samples, sieve), samples, pieces: BTreeMap::new() };
        let mut by_form: BTreeMap<(usize, String), Vec<(usize, usize)>> = BTreeMap::new();
        for (position, sample) in stock.samples.iter().enumerate() {
            for (at, node) in sample.nodes.iter().enumerate().filter(|it| !it.1.range.is_empty()) {
                by_form
                    .entry((node.kind, stock.form(sample, node)))
                    .or_default()
                    .push((position, at));
            }
        }
        for ((kind, _), alike) in by_form {
            stock.pieces.entry(kind).or_default().push(alike);
        }
        stock
    }

    /// A node of this kind. A form that is rare in the samples is as likely as a common one.
    pub fn piece(&self, kind: usize, rng: &mut Rng) -> Option<(&Syntax, &Node)> {
        let alike = rng.choice(self.pieces.get(&kind)?)?;
        let &(sample, node) = rng.choice(alike)?;
        Some((&self.samples[sample], &self.samples[sample].nodes[node]))
    }

    pub fn is_name(&self, word: &str) -> bool {
        self.names.contains(word)
    }

    /// How many nodes the largest sample has.
    pub fn largest(&self) -> usize {
        self.samples.iter().map(|sample| sample.nodes.len()).max().unwrap_or(0)
    }

    /// A node's own keywords and symbols, which stand in for its production.
    fn form(&self, sample: &Syntax, node: &Node) -> String {
        let is_below =
            |at: usize| node.children.iter().any(|&it| sample.nodes[it].range.contains(&at));
        let first = sample.tokens.partition_point(|token| token.start < node.range.start);
        let within = sample.tokens[first..].iter().take_while(|token| token.start < node.range.end);
        let own = within.filter(|token| !is_below(token.start));
        let words = own.map(|token| match &sample.text[token.clone()] {
            word if self.is_name(word) => "name",
            word if word.starts_with(|c: char| c.is_ascii_digit()) => "0",
            word => word,
        });
        String::from_iter(BTreeSet::from_iter(words))
    }
}

/// A word is a name if its sample is as good with another in its place, which the tree then holds.
fn names(samples: &[Syntax], sieve: &Sieve) -> BTreeSet<String> {
    const OTHER: &str = "zqzq";
    let mut names = BTreeSet::new();
    for sample in samples {
        for (word, places) in sample.names() {
            let renaming = Edit(places.into_iter().map(|place| (place, OTHER.into())).collect());
            let is_name = || {
                let program = sieve.parse(renaming.apply(&sample.text));
                program.is_some_and(|it| it.print().to_string().to_lowercase().contains(OTHER))
            };
            if !names.contains(word) && is_name() {
                names.insert(word.to_owned());
            }
        }
    }
    names
}
