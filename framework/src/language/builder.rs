//! A program that is being built.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use super::parts::{AnyId, Part};
use super::store::Stores;
use crate::{Id, Language, Name, Names, Node, Span, Structure, Tree, notation};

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
        let mut stores = self.stores.borrow_mut();
        let index = N::store_mut(&mut stores).add(node, self.span.get(), self.tree);
        Id { index, tree: self.tree }
    }

    /// Gives `span` to the nodes that `build` adds.
    pub fn at<T>(&self, span: Span, build: impl FnOnce() -> T) -> T {
        let outer = self.go_to(span);
        let built = build();
        self.go_to(outer);
        built
    }

    /// Changes the present source position, and gives the one before.
    pub(crate) fn go_to(&self, span: Span) -> Span {
        self.span.replace(span)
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
        N::store(&self.stores.borrow()).notes.span(id.index_in(self.tree).into_raw())
    }

    /// A node that has been added, with all that is below it, to compare with another.
    #[track_caller]
    pub fn structure_of<N: Node>(&self, id: &Id<N>) -> Structure {
        let stores = self.stores.borrow();
        Structure::of(L::GRAMMAR, &|kind| stores.of(kind), id.erase_in(self.tree))
    }

    /// A node that has been added, in its notation, for a message.
    #[track_caller]
    pub fn text_of<N: Node>(&self, id: &Id<N>) -> String {
        let stores = self.stores.borrow();
        notation::print_node(L::GRAMMAR, &|kind| stores.of(kind), id.erase_in(self.tree))
    }

    /// Attaches data to a node that has been added, and gives the node back. A node holds one value
    /// of each type, which this pass and the next can ask for.
    ///
    /// It is no part of the program, so it is not printed, and a tree that was read from a dump has
    /// none. What must reach a later pass in any case belongs in a field.
    #[track_caller]
    pub fn attach<N: Node<Language = L>>(&self, id: Id<N>, data: impl Any + Send + Sync) -> Id<N> {
        let index = id.index_in(self.tree).into_raw();
        N::store_mut(&mut self.stores.borrow_mut()).notes.attach(index, Arc::new(data));
        id
    }

    /// A copy of the `T` that has been [attached](Self::attach) to a node.
    #[track_caller]
    pub fn attached_to<T: Any + Clone>(&self, id: &Id<impl Node>) -> Option<T> {
        let AnyId { kind, index, .. } = id.erase_in(self.tree);
        self.stores.borrow().of(kind).notes().attached(index).cloned()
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

    pub(super) fn add_parts(
        &self,
        kind: usize,
        production: usize,
        parts: Vec<Part>,
        span: Span,
    ) -> Option<AnyId> {
        let mut stores = self.stores.borrow_mut();
        let index = stores.of_mut(kind).put_together(production, parts, span, self.tree)?;
        Some(AnyId { kind, index, tree: self.tree })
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
