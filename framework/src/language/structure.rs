//! What a node is made of, apart from where it stands.

use super::grammar::Grammar;
use super::parts::{AnyId, Part};
use super::store::AnyStore;
use crate::Token;

/// A node with all that is below it, to compare or to use as a key.
///
/// `==` on two ids asks whether they are one node. On their structures it asks whether they have
/// the same productions and terminals throughout, whichever trees or languages they are in.
/// Positions and attached data do not count.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Structure(Vec<Piece>);

/// The pieces stand in one row, so that no comparison is as deep as the tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Piece {
    Production(&'static str),
    Token(Token),
    List(usize),
}

impl Structure {
    pub(super) fn of<'a>(
        grammar: &Grammar,
        stores: &dyn Fn(usize) -> &'a dyn AnyStore,
        top: AnyId,
    ) -> Self {
        let (mut pieces, mut waiting) = (Vec::new(), vec![Part::Child(top)]);
        while let Some(part) = waiting.pop() {
            match part {
                Part::Child(id) => {
                    let (production, fields) = stores(id.kind).take_apart(id.index);
                    let production = &grammar.nonterminals[id.kind].productions[production];
                    pieces.push(Piece::Production(production.name));
                    waiting.extend(fields);
                }
                Part::Token(token) => pieces.push(Piece::Token(token)),
                Part::List(items) => {
                    pieces.push(Piece::List(items.len()));
                    waiting.extend(items);
                }
            }
        }
        Self(pieces)
    }
}
