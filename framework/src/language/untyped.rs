//! A program with its language put away, for a rule that many languages share.

use super::grammar::Grammar;
use super::parts::{AnyId, Part};
use super::store::AnyStore;
use crate::{Span, Terminal, Token};

/// A node of any language.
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

/// What a node is made of. The items of its lists stand in one row with its other fields.
pub struct Contents<'a> {
    /// The name of its production.
    pub production: &'static str,
    /// Its terminals.
    pub tokens: Vec<Token>,
    /// Its nodes.
    pub children: Vec<Untyped<'a>>,
}

impl<'a> Untyped<'a> {
    /// The source that it came from.
    pub fn span(self) -> Span {
        self.stores.store(self.id.kind).notes().span(self.id.index)
    }

    /// Takes it apart.
    pub fn contents(self) -> Contents<'a> {
        let (number, fields) = self.stores.store(self.id.kind).take_apart(self.id.index);
        let production = self.grammar.nonterminals[self.id.kind].productions[number].name;
        let mut contents = Contents { production, tokens: Vec::new(), children: Vec::new() };
        self.add(Part::List(fields), &mut contents);
        contents
    }

    fn add(self, part: Part, contents: &mut Contents<'a>) {
        match part {
            Part::Child(id) => contents.children.push(Self { id, ..self }),
            Part::Token(token) => contents.tokens.push(token),
            Part::List(items) => items.into_iter().for_each(|item| self.add(item, contents)),
        }
    }
}

impl Contents<'_> {
    /// Those of its terminals that are of one type.
    pub fn all<T: Terminal>(&self) -> Vec<T> {
        self.tokens.iter().filter_map(T::read).collect()
    }
}
