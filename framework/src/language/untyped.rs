//! A program with its language put away, for a rule that many languages share.

use super::grammar::Grammar;
use super::parts::{AnyId, Part};
use super::store::AnyStore;
use crate::{Span, Terminal};

/// A node of any language, as [`Tree::untyped`](crate::Tree::untyped) gives it.
///
/// Each language has its own enums, so a `match` on them serves only one. A rule that holds on many
/// rungs, such as an [`Assumption`](crate::Assumption), can go by the names of productions instead.
#[derive(Clone, Copy)]
pub struct Untyped<'a> {
    pub(super) grammar: &'static Grammar,
    pub(super) stores: &'a dyn AnyStores,
    pub(super) id: AnyId,
}

/// The stores of a tree, by their nonterminals.
pub(super) trait AnyStores {
    fn store(&self, kind: usize) -> &dyn AnyStore;
}

impl Untyped<'_> {
    /// The name of its production, such as `Let`.
    pub fn production(self) -> &'static str {
        let (number, _) = self.stores.store(self.id.kind).take_apart(self.id.index);
        self.grammar.nonterminals[self.id.kind].productions[number].name
    }

    /// The nodes just below it, in the order of its fields. Those of a list stand in the same row.
    pub fn children(self) -> Vec<Self> {
        let child =
            |part| if let Part::Child(id) = part { Some(Self { id, ..self }) } else { None };
        self.leaves().into_iter().filter_map(child).collect()
    }

    /// Those of its own terminals that read as a `T`, in the same order.
    pub fn terminals<T: Terminal>(self) -> Vec<T> {
        let terminal = |part| if let Part::Token(token) = part { T::read(&token) } else { None };
        self.leaves().into_iter().filter_map(terminal).collect()
    }

    /// The source that it came from.
    pub fn span(self) -> Span {
        self.stores.store(self.id.kind).notes().span(self.id.index)
    }

    fn leaves(self) -> Vec<Part> {
        let (_, fields) = self.stores.store(self.id.kind).take_apart(self.id.index);
        without_lists(Part::List(fields))
    }
}

fn without_lists(part: Part) -> Vec<Part> {
    match part {
        Part::List(items) => items.into_iter().flat_map(without_lists).collect(),
        leaf => vec![leaf],
    }
}
