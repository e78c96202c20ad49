//! The pieces of the samples.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::sieve::Sieve;
use crate::syntax::{Edit, Node, Syntax};

pub struct Stock {
    samples: Vec<Syntax>,
    /// The words that are names, and not keywords.
    names: BTreeSet<String>,
    /// For each kind of node, one list for each way in which such a node is written.
    pieces: BTreeMap<usize, Vec<Vec<Piece>>>,
    /// For each kind, the nodes that act on a name from outside them, as an assignment does.
    actors: BTreeMap<usize, Vec<Piece>>,
}

/// A position among the samples, and one among the nodes of that.
type Piece = (usize, usize);

impl Stock {
    pub fn new(samples: Vec<Syntax>, sieve: &Sieve) -> Self {
        let names = names(&samples, sieve);
        let mut by_form: BTreeMap<(usize, Vec<&str>), Vec<Piece>> = BTreeMap::new();
        let mut actors: BTreeMap<usize, Vec<Piece>> = BTreeMap::new();
        for (position, sample) in samples.iter().enumerate() {
            for (at, node) in sample.nodes.iter().enumerate().filter(|it| !it.1.range.is_empty()) {
                let own = own_words(sample, node);
                by_form.entry((node.kind, form(&own, &names))).or_default().push((position, at));
                if acts(sample, node, &own, &names) {
                    actors.entry(node.kind).or_default().push((position, at));
                }
            }
        }
        let mut pieces: BTreeMap<usize, Vec<Vec<Piece>>> = BTreeMap::new();
        for ((kind, _), alike) in by_form {
            pieces.entry(kind).or_default().push(alike);
        }
        Self { samples, names, pieces, actors }
    }

    /// A node of this kind. A form that is rare in the samples is as likely as a common one.
    pub fn piece(&self, kind: usize, rng: &mut Rng) -> Option<(&Syntax, &Node)> {
        let alike = rng.choice(self.pieces.get(&kind)?)?;
        rng.choice(alike).map(|&piece| self.get(piece))
    }

    /// A node of this kind that acts on a name. What makes order and sharing matter is among these.
    pub fn actor(&self, kind: usize, rng: &mut Rng) -> Option<(&Syntax, &Node)> {
        rng.choice(self.actors.get(&kind)?).map(|&piece| self.get(piece))
    }

    pub fn is_name(&self, word: &str) -> bool {
        self.names.contains(word)
    }

    /// How many nodes the largest sample has.
    pub fn largest(&self) -> usize {
        self.samples.iter().map(|sample| sample.nodes.len()).max().unwrap_or(0)
    }

    fn get(&self, (sample, node): Piece) -> (&Syntax, &Node) {
        (&self.samples[sample], &self.samples[sample].nodes[node])
    }
}

/// The tokens of a node that belong to none of its children.
fn own_words<'a>(sample: &'a Syntax, node: &Node) -> Vec<&'a str> {
    let is_below = |at: usize| node.children.iter().any(|&it| sample.nodes[it].range.contains(&at));
    let first = sample.tokens.partition_point(|token| token.start < node.range.start);
    let within = sample.tokens[first..].iter().take_while(|token| token.start < node.range.end);
    within.filter(|token| !is_below(token.start)).map(|it| &sample.text[it.clone()]).collect()
}

/// The keywords and symbols among a node's `own` words, which stand in for its production.
fn form<'a>(own: &[&'a str], names: &BTreeSet<String>) -> Vec<&'a str> {
    let masked = own.iter().map(|&word| match word {
        _ if names.contains(word) => "a name",
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => "a number",
        _ => word,
    });
    BTreeSet::from_iter(masked).into_iter().collect()
}

/// Whether a node has a name among its `own` words, is more than that name, and does not declare it.
fn acts(sample: &Syntax, node: &Node, own: &[&str], names: &BTreeSet<String>) -> bool {
    let is_old = |name: &str| {
        let mut earlier = sample.words().take_while(|(_, place)| place.start < node.range.start);
        earlier.any(|(word, _)| word == name)
    };
    own.len() > 1 && own.iter().any(|&word| names.contains(word) && is_old(word))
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
