//! The arenas in which nodes live.

use la_arena::{Arena, Idx, RawIdx};

use super::parts::{AnyId, Part, Parts};
use crate::{Node, Span};

/// The nodes of one nonterminal, and beside them their spans.
#[derive(Clone)]
pub struct Store<N> {
    nodes: Arena<N>,
    spans: Vec<Span>,
}

impl<N> Store<N> {
    pub(crate) fn add(&mut self, node: N, span: Span) -> u32 {
        self.spans.push(span);
        self.nodes.alloc(node).into_raw().into_u32()
    }

    pub(crate) fn get(&self, index: u32) -> &N {
        &self.nodes[Idx::from_raw(RawIdx::from_u32(index))]
    }
}

impl<N> Default for Store<N> {
    fn default() -> Self {
        Self { nodes: Arena::new(), spans: Vec::new() }
    }
}

/// All the stores of a language.
pub trait Stores: Clone + Default + Send + Sync {
    fn of(&self, kind: usize) -> &dyn AnyStore;
    fn of_mut(&mut self, kind: usize) -> &mut dyn AnyStore;
}

/// A [`Store`] of any nonterminal.
pub trait AnyStore {
    fn span(&self, index: u32) -> Span;
    fn children(&self, index: u32, visit: &mut dyn FnMut(AnyId));
    fn take_apart(&self, index: u32) -> (usize, Vec<Part>);
    fn put_together(&mut self, production: usize, parts: Vec<Part>, span: Span) -> u32;
}

impl<N: Node> AnyStore for Store<N> {
    fn span(&self, index: u32) -> Span {
        self.spans[index as usize]
    }

    fn children(&self, index: u32, visit: &mut dyn FnMut(AnyId)) {
        self.get(index).children(visit);
    }

    fn take_apart(&self, index: u32) -> (usize, Vec<Part>) {
        self.get(index).take_apart()
    }

    fn put_together(&mut self, production: usize, parts: Vec<Part>, span: Span) -> u32 {
        self.add(N::put_together(production, &mut Parts(parts.into_iter())), span)
    }
}
