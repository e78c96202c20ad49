//! The arenas in which nodes live.

use super::census::Numbers;
use super::parts::{AnyId, Part, Parts};
use crate::{Node, Span};

/// The nodes of one nonterminal, and beside them their spans.
#[derive(Clone)]
pub struct Store<N> {
    nodes: Vec<N>,
    spans: Vec<Span>,
    /// The productions that occur.
    pub(super) productions: Numbers,
    /// The nonterminals of the nodes' children.
    below: Numbers,
}

impl<N: Node> Store<N> {
    #[inline]
    pub(crate) fn add(&mut self, node: N, span: Span) -> u32 {
        let index = u32::try_from(self.nodes.len()).expect("a tree has under 2^32 nodes");
        self.productions.insert(node.production());
        node.children(&mut |child| self.below.insert(child.kind));
        self.spans.push(span);
        self.nodes.push(node);
        index
    }

    pub(crate) fn get(&self, index: u32) -> &N {
        &self.nodes[index as usize]
    }

    /// The same nodes at the same indices, as another language has them.
    pub(super) fn converted<M: Node>(&self, convert: impl Fn(&N) -> M) -> Store<M> {
        let (mut productions, mut below) = (Numbers::default(), Numbers::default());
        let nodes = self.nodes.iter().map(|node| {
            let node = convert(node);
            productions.insert(node.production());
            node.children(&mut |child| below.insert(child.kind));
            node
        });
        Store { nodes: nodes.collect(), spans: self.spans.clone(), productions, below }
    }

    /// Makes room for as many nodes as another store has.
    pub(super) fn reserve_like<M>(&mut self, other: &Store<M>) {
        self.nodes.reserve(other.nodes.len());
        self.spans.reserve(other.nodes.len());
    }
}

impl<N> Default for Store<N> {
    fn default() -> Self {
        let none = Numbers::default();
        Self { nodes: Vec::new(), spans: Vec::new(), productions: none, below: none }
    }
}

/// All the stores of a language.
pub trait Stores: Clone + Default + Send + Sync {
    fn of(&self, kind: usize) -> &dyn AnyStore;
    fn of_mut(&mut self, kind: usize) -> &mut dyn AnyStore;
}

/// A [`Store`] of any nonterminal.
pub trait AnyStore {
    fn below(&self) -> Numbers;
    fn count(&self) -> usize;
    fn span(&self, index: u32) -> Span;
    fn children(&self, index: u32, visit: &mut dyn FnMut(AnyId));
    fn take_apart(&self, index: u32) -> (usize, Vec<Part>);
    fn put_together(&mut self, production: usize, parts: Vec<Part>, span: Span) -> u32;
}

impl<N: Node> AnyStore for Store<N> {
    fn below(&self) -> Numbers {
        self.below
    }

    fn count(&self) -> usize {
        self.spans.len()
    }

    fn span(&self, index: u32) -> Span {
        self.spans[index as usize]
    }

    fn children(&self, index: u32, mut visit: &mut dyn FnMut(AnyId)) {
        self.get(index).children(&mut visit);
    }

    fn take_apart(&self, index: u32) -> (usize, Vec<Part>) {
        (self.get(index).production(), self.get(index).take_apart())
    }

    fn put_together(&mut self, production: usize, parts: Vec<Part>, span: Span) -> u32 {
        self.add(N::put_together(production, &mut Parts(parts.into_iter())), span)
    }
}
