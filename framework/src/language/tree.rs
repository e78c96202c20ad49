//! A finished program in a tree language.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;

use la_arena::Idx;

use super::kinds::Kinds;
use super::parts::{AnyId, Fold};
use super::store::{AnyStore, Stores};
use super::untyped::{AnyStores, Untyped};
use crate::inspect::Outline;
use crate::meaning::Interpreter;
use crate::{Builder, Diagnostic, Ir, Language, Listing, Machine, Meaning, Names, Node};
use crate::{Settings, Source, Span, Structure, notation};

/// A whole program. `tree[id]` is one of its nodes.
pub struct Tree<L: Language> {
    pub(super) stores: L::Stores,
    pub(super) root: Id<L::Root>,
    pub(super) names: Names,
}

impl<L: Language> Tree<L> {
    /// The node that holds all the others.
    pub fn root(&self) -> Id<L::Root> {
        self.root
    }

    /// The source that a node came from.
    pub fn span<N: Node<Language = L>>(&self, id: &Id<N>) -> Span {
        N::store(&self.stores).notes.span(id.index_in(self.root.tree).into_raw())
    }

    /// A node with all that is below it, to compare with another.
    #[track_caller]
    pub fn structure_of<N: Node<Language = L>>(&self, id: &Id<N>) -> Structure {
        self.structure(id.erase_in(self.root.tree))
    }

    /// A node in its notation, for a message.
    #[track_caller]
    pub fn text_of<N: Node<Language = L>>(&self, id: &Id<N>) -> String {
        self.text(id.erase_in(self.root.tree))
    }

    /// The `T` that the pass which built this tree has [attached](Builder::attach) to a node.
    #[track_caller]
    pub fn attached_to<T: Any>(&self, id: &Id<impl Node<Language = L>>) -> Option<&T> {
        self.attached(id.erase_in(self.root.tree))
    }

    /// The root, with its language put away.
    pub fn untyped(&self) -> Untyped<'_> {
        Untyped { grammar: L::GRAMMAR, stores: self, id: self.root.erase() }
    }

    /// A supply of names that the program does not hold.
    pub fn names(&self) -> Names {
        self.names.clone()
    }

    /// Every node of type `N` at or below `top`, parents first and then from left to right.
    pub fn all<N: Node<Language = L>>(&self, top: &Id<impl Node<Language = L>>) -> Vec<Id<N>> {
        let leading = self.above(Kinds::only(N::KIND));
        self.below(top.erase(), leading).filter_map(|(id, _)| Id::restore(id)).collect()
    }

    /// These nonterminals, and those whose nodes have one of them somewhere below.
    fn above(&self, mut kinds: Kinds) -> Kinds {
        loop {
            let before = kinds;
            for kind in 0..L::GRAMMAR.nonterminals.len() {
                if self.stores.of(kind).notes().below.meets(kinds) {
                    kinds.insert(kind);
                }
            }
            if kinds == before {
                return kinds;
            }
        }
    }

    /// Each node at or below `top`, with the position of its parent in this sequence. It enters
    /// only children of these `kinds`.
    fn below(&self, top: AnyId, kinds: Kinds) -> impl Iterator<Item = (AnyId, Option<usize>)> {
        let mut waiting = vec![(top, None)];
        (0..).map_while(move |position| {
            let (id, parent) = waiting.pop()?;
            let first = waiting.len();
            self.stores.of(id.kind).children(id.index, &mut |child| {
                waiting.extend(kinds.contains(child.kind).then_some((child, Some(position))))
            });
            waiting[first..].reverse();
            Some((id, parent))
        })
    }
}

/// The same questions, about a node whose type has been put away.
impl<L: Language> Tree<L> {
    /// The node, if it is one of this tree's.
    pub(crate) fn own(&self, id: &Id<impl Node>) -> Option<AnyId> {
        (id.tree == self.root.tree).then(|| id.erase())
    }

    pub(crate) fn position(&self, id: AnyId) -> Span {
        self.stores.of(id.kind).notes().span(id.index)
    }

    pub(crate) fn structure(&self, id: AnyId) -> Structure {
        Structure::of(L::GRAMMAR, &|kind| self.stores.of(kind), id)
    }

    pub(crate) fn text(&self, id: AnyId) -> String {
        notation::print_node(L::GRAMMAR, &|kind| self.stores.of(kind), id)
    }

    pub(crate) fn attached<T: Any>(&self, id: AnyId) -> Option<&T> {
        self.stores.of(id.kind).notes().attached(id.index)
    }
}

impl<L: Language, N: Node<Language = L>> Index<&Id<N>> for Tree<L> {
    type Output = N;

    #[track_caller]
    fn index(&self, id: &Id<N>) -> &N {
        N::store(&self.stores).get(id.index_in(self.root.tree))
    }
}

impl<L: Language> AnyStores for Tree<L> {
    fn store(&self, kind: usize) -> &dyn AnyStore {
        self.stores.of(kind)
    }
}

impl<L: Language> Clone for Tree<L> {
    fn clone(&self) -> Self {
        Self { stores: self.stores.clone(), root: self.root, names: self.names() }
    }
}

impl<L: Language> Ir for Tree<L> {
    fn name() -> String {
        L::GRAMMAR.name.to_owned()
    }

    fn grammar_text() -> Option<&'static str> {
        Some(L::GRAMMAR.text)
    }

    fn print(&self) -> Listing {
        notation::print(L::GRAMMAR, &|kind| self.stores.of(kind), self.root.erase())
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let builder = Builder::<L>::default();
        let mut add =
            |kind, production, parts, span| builder.add_parts(kind, production, parts, span);
        let (root, names) = notation::read(L::GRAMMAR, source, &mut add)?;
        builder.avoid(names);
        Ok(builder.finish(Id::restore(root).expect("the reader starts at the root")))
    }

    fn outline(&self) -> Vec<Outline> {
        self.below(self.root.erase(), Kinds::ALL)
            .map(|(id, parent)| Outline { kind: id.kind, span: self.position(id), parent })
            .collect()
    }

    fn nodes(&self) -> usize {
        (0..L::GRAMMAR.nonterminals.len()).map(|kind| self.stores.of(kind).notes().count()).sum()
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        if let Some(own) = L::start_own_interpreter(self, settings) {
            return own;
        }
        Interpreter::start(self.root.meaning(self, &Meaning::new()), settings)
    }
}

/// The place of one node in its tree. Two are equal if they are one node; to compare what they
/// hold, compare their [`Structure`]s.
pub struct Id<N> {
    pub(super) index: Idx<N>,
    /// Which tree. In a pass from a language to itself the types cannot tell the two apart.
    pub(super) tree: u32,
}

impl<N: Node> Id<N> {
    pub(crate) fn erase(self) -> AnyId {
        AnyId { kind: N::KIND, index: self.index.into_raw(), tree: self.tree }
    }

    pub(crate) fn restore(AnyId { kind, index, tree }: AnyId) -> Option<Self> {
        (kind == N::KIND).then_some(Self { index: Idx::from_raw(index), tree })
    }

    #[track_caller]
    pub(super) fn index_in(self, tree: u32) -> Idx<N> {
        assert!(self.tree == tree, "this node belongs to another tree");
        self.index
    }

    #[track_caller]
    pub(super) fn erase_in(self, tree: u32) -> AnyId {
        self.index_in(tree);
        self.erase()
    }
}

impl<N> Clone for Id<N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N> Copy for Id<N> {}

impl<N> PartialEq for Id<N> {
    fn eq(&self, other: &Self) -> bool {
        (self.index, self.tree) == (other.index, other.tree)
    }
}

impl<N> Eq for Id<N> {}

impl<N> Hash for Id<N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<N> fmt::Debug for Id<N> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.index.into_raw())
    }
}
