//! A program that is being built.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicU32, Ordering};

use super::parts::{AnyId, Part};
use super::store::{AnyStore, Stores};
use crate::{Id, Language, Name, Names, Node, Span, Tree};

/// Collects the nodes of a new tree. Its methods take `&self`, so that calls can be nested.
///
/// Each language's own `Builder` adds one method for each production.
pub struct Builder<L: Language> {
    stores: RefCell<L::Stores>,
    names: RefCell<Names>,
    span: Cell<Span>,
    tree: u32,
}

impl<L: Language> Builder<L> {
    /// Adds a node, at the present source position.
    ///
    /// # Panics
    /// If one of its children was not built here.
    #[track_caller]
    pub fn add<N: Node<Language = L>>(&self, node: N) -> Id<N> {
        let mut foreign = false;
        node.children(&mut |child| foreign |= child.tree != self.tree);
        assert!(!foreign, "a child of this node is still part of the input; translate it first");
        let index = N::store_mut(&mut self.stores.borrow_mut()).add(node, self.span.get());
        Id::restore(AnyId { kind: N::KIND, index, tree: self.tree })
            .expect("the kinds are the same")
    }

    /// Gives `span` to the nodes that `build` adds.
    pub fn at<T>(&self, span: Span, build: impl FnOnce() -> T) -> T {
        let outer = self.span.replace(span);
        let built = build();
        self.span.set(outer);
        built
    }

    /// The present source position.
    pub fn here(&self) -> Span {
        self.span.get()
    }

    /// A copy of a node that has been added, to look at what a translation gave.
    #[track_caller]
    pub fn built<N: Node<Language = L>>(&self, id: Id<N>) -> N {
        N::store(&self.stores.borrow()).get(id.index_in(self.tree)).clone()
    }

    /// The source position of a node that has been added.
    #[track_caller]
    pub fn span_of<N: Node<Language = L>>(&self, id: Id<N>) -> Span {
        N::store(&self.stores.borrow()).span(id.index_in(self.tree))
    }

    /// A name that the program does not hold yet, and that starts like `like`.
    pub fn fresh(&self, like: impl Into<Name>) -> Name {
        self.names.borrow_mut().fresh(like)
    }

    /// Takes out the finished tree.
    #[track_caller]
    pub fn finish(&self, root: Id<L::Root>) -> Tree<L> {
        root.index_in(self.tree);
        Tree { stores: self.stores.take(), root, names: self.names.take() }
    }

    /// Goes on with the supply of the program that this one is made from.
    pub fn avoid(&self, names: Names) {
        self.names.replace(names);
    }

    /// Starts with all of another tree's nodes of one type, each at the index that it had there.
    pub(crate) fn convert<N: Node, M: Node<Language = L>>(
        &self,
        other: &Tree<N::Language>,
        convert: impl Fn(&N) -> M,
    ) {
        *M::store_mut(&mut self.stores.borrow_mut()) = N::store(&other.stores).converted(convert);
    }

    /// Makes room for as many nodes of one type as another tree has.
    pub(crate) fn reserve_like<N: Node, M: Node<Language = L>>(&self, other: &Tree<N::Language>) {
        M::store_mut(&mut self.stores.borrow_mut()).reserve_like(N::store(&other.stores));
    }

    /// The id of what [`Self::convert`] makes of a node.
    pub(crate) fn converted<N: Node, M: Node>(&self, id: &Id<N>) -> Id<M> {
        Id::restore(AnyId { kind: M::KIND, tree: self.tree, ..id.erase() })
            .expect("the kinds are the same")
    }

    pub(super) fn add_parts(
        &self,
        kind: usize,
        production: usize,
        parts: Vec<Part>,
        span: Span,
    ) -> AnyId {
        let index = self.stores.borrow_mut().of_mut(kind).put_together(production, parts, span);
        AnyId { kind, index, tree: self.tree }
    }
}

impl<L: Language> Default for Builder<L> {
    fn default() -> Self {
        static TREES: AtomicU32 = AtomicU32::new(0);
        Self {
            stores: RefCell::default(),
            names: RefCell::default(),
            span: Cell::new(Span::NONE),
            tree: TREES.fetch_add(1, Ordering::Relaxed),
        }
    }
}
