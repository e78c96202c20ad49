//! The arenas in which nodes live.

use std::any::Any;
use std::sync::Arc;

use la_arena::{Arena, ArenaMap, Idx, RawIdx};

use super::census::Numbers;
use super::parts::{AnyId, Part, Parts};
use crate::{Node, Span};

/// The nodes of one nonterminal, and beside them their spans and what a pass has attached.
#[derive(Clone)]
pub struct Store<N> {
    nodes: Arena<N>,
    spans: ArenaMap<Idx<N>, Span>,
    attached: ArenaMap<Idx<N>, Vec<Arc<dyn Any + Send + Sync>>>,
    /// The productions that occur.
    pub(super) productions: Numbers,
    /// The nonterminals of the nodes' children.
    below: Numbers,
}

impl<N: Node> Store<N> {
    pub(super) fn with_capacity(count: usize) -> Self {
        let (nodes, spans) = (Arena::with_capacity(count), ArenaMap::with_capacity(count));
        Self { nodes, spans, ..Self::default() }
    }

    #[inline]
    pub(super) fn add(&mut self, node: N, span: Span) -> Idx<N> {
        self.productions.insert(node.production());
        node.children(&mut |child| self.below.insert(child.kind));
        let index = self.nodes.alloc(node);
        self.spans.insert(index, span);
        index
    }

    #[inline]
    pub(super) fn get(&self, index: Idx<N>) -> &N {
        &self.nodes[index]
    }

    /// The same nodes at the same indices, as another language has them.
    pub(super) fn converted<M: Node>(&self, convert: impl Fn(&N) -> M) -> Store<M> {
        let mut converted = Store::with_capacity(self.nodes.len());
        for (index, node) in self.nodes.iter() {
            converted.add(convert(node), self.spans[index]);
        }
        converted
    }
}

impl<N> Default for Store<N> {
    fn default() -> Self {
        let (nodes, spans, attached, productions, below) = Default::default();
        Self { nodes, spans, attached, productions, below }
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
    fn span(&self, index: RawIdx) -> Span;
    fn children(&self, index: RawIdx, visit: &mut dyn FnMut(AnyId));
    fn take_apart(&self, index: RawIdx) -> (usize, Vec<Part>);
    /// Gives nothing if a part is not of its field's type.
    fn put_together(&mut self, production: usize, parts: Vec<Part>, span: Span) -> Option<RawIdx>;
    fn attach(&mut self, index: RawIdx, data: Arc<dyn Any + Send + Sync>);
    fn attachments(&self, index: RawIdx) -> &[Arc<dyn Any + Send + Sync>];
}

impl dyn AnyStore + '_ {
    /// The last `T` that was attached to a node.
    pub(super) fn attached<T: Any>(&self, index: RawIdx) -> Option<&T> {
        self.attachments(index).iter().rev().find_map(|data| data.downcast_ref())
    }
}

impl<N: Node> AnyStore for Store<N> {
    fn below(&self) -> Numbers {
        self.below
    }

    fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn span(&self, index: RawIdx) -> Span {
        self.spans[Idx::from_raw(index)]
    }

    fn children(&self, index: RawIdx, mut visit: &mut dyn FnMut(AnyId)) {
        self.get(Idx::from_raw(index)).children(&mut visit);
    }

    fn take_apart(&self, index: RawIdx) -> (usize, Vec<Part>) {
        let node = self.get(Idx::from_raw(index));
        (node.production(), node.take_apart())
    }

    fn put_together(&mut self, production: usize, parts: Vec<Part>, span: Span) -> Option<RawIdx> {
        let node = N::put_together(production, &mut Parts(parts.into_iter()))?;
        Some(self.add(node, span).into_raw())
    }

    fn attach(&mut self, index: RawIdx, data: Arc<dyn Any + Send + Sync>) {
        self.attached.entry(Idx::from_raw(index)).or_default().push(data);
    }

    fn attachments(&self, index: RawIdx) -> &[Arc<dyn Any + Send + Sync>] {
        self.attached.get(Idx::from_raw(index)).map_or(&[], Vec::as_slice)
    }
}
