//! The arenas in which nodes live.

use std::any::Any;
use std::sync::Arc;

use la_arena::{Arena, ArenaMap, Idx, RawIdx};

use super::kinds::Kinds;
use super::parts::{AnyId, Part, Parts};
use crate::{Node, Span};

/// The nodes of one nonterminal.
#[derive(Clone)]
pub struct Store<N> {
    nodes: Arena<N>,
    pub(super) notes: Notes,
}

/// What is kept beside the nodes. It does not depend on their type, and so is compiled once.
#[derive(Clone, Default)]
pub struct Notes {
    spans: Arena<Span>,
    attached: ArenaMap<Idx<Span>, Vec<Arc<dyn Any + Send + Sync>>>,
    /// The nonterminals of the nodes' children.
    pub(super) below: Kinds,
}

impl<N: Node> Store<N> {
    /// The node's children must be of this `tree`.
    #[inline]
    #[track_caller]
    pub(super) fn add(&mut self, node: N, span: Span, tree: u32) -> Idx<N> {
        self.notes.add(span, tree, &|visit| node.children(visit));
        self.nodes.alloc(node)
    }

    #[inline]
    pub(super) fn get(&self, index: Idx<N>) -> &N {
        &self.nodes[index]
    }
}

impl<N> Default for Store<N> {
    fn default() -> Self {
        Self { nodes: Arena::new(), notes: Notes::default() }
    }
}

/// Shows each child of a node to a visitor.
type Children<'a> = &'a dyn Fn(&mut dyn FnMut(AnyId));

impl Notes {
    #[track_caller]
    fn add(&mut self, span: Span, tree: u32, children: Children) {
        let mut foreign = false;
        children(&mut |child| {
            foreign |= child.tree != tree;
            self.below.insert(child.kind);
        });
        assert!(!foreign, "a child of this node is still part of the input; translate it first");
        self.spans.alloc(span);
    }

    pub(super) fn count(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn span(&self, index: RawIdx) -> Span {
        self.spans[Idx::from_raw(index)]
    }

    pub(super) fn attach(&mut self, index: RawIdx, data: Arc<dyn Any + Send + Sync>) {
        self.attached.entry(Idx::from_raw(index)).or_default().push(data);
    }

    /// The last `T` that was attached to a node.
    pub(super) fn attached<T: Any>(&self, index: RawIdx) -> Option<&T> {
        self.attached.get(Idx::from_raw(index))?.iter().rev().find_map(|data| data.downcast_ref())
    }
}

/// All the stores of a language.
pub trait Stores: Clone + Default + Send + Sync {
    fn of(&self, kind: usize) -> &dyn AnyStore;
    fn of_mut(&mut self, kind: usize) -> &mut dyn AnyStore;
}

/// A [`Store`] of any nonterminal.
pub trait AnyStore {
    fn notes(&self) -> &Notes;
    fn children(&self, index: RawIdx, visit: &mut dyn FnMut(AnyId));
    fn take_apart(&self, index: RawIdx) -> (usize, Vec<Part>);
    /// Gives nothing if a part is not of its field's type.
    fn put_together(
        &mut self,
        production: usize,
        parts: Vec<Part>,
        span: Span,
        tree: u32,
    ) -> Option<RawIdx>;
}

impl<N: Node> AnyStore for Store<N> {
    fn notes(&self) -> &Notes {
        &self.notes
    }

    fn children(&self, index: RawIdx, visit: &mut dyn FnMut(AnyId)) {
        self.get(Idx::from_raw(index)).children(visit);
    }

    fn take_apart(&self, index: RawIdx) -> (usize, Vec<Part>) {
        self.get(Idx::from_raw(index)).take_apart()
    }

    fn put_together(
        &mut self,
        production: usize,
        parts: Vec<Part>,
        span: Span,
        tree: u32,
    ) -> Option<RawIdx> {
        let node = N::put_together(production, &mut Parts(parts.into_iter()))?;
        Some(self.add(node, span, tree).into_raw())
    }
}
