//! Nodes without their types, so that one printer and one reader serve every language.
//!
//! All of this is compiled again for each field's type in each language. So it has plain loops,
//! where each iterator adapter would bring a dozen more functions.

use la_arena::RawIdx;

use crate::{Id, Meaning, Node, Terminal, Token, Tree};

/// An [`Id`] of any nonterminal.
#[derive(Clone, Copy, Debug)]
pub struct AnyId {
    pub(crate) kind: usize,
    pub(crate) index: RawIdx,
    pub(crate) tree: u32,
}

/// The value of one field. An `Option` is a list of none or one, and a tuple a list of its parts.
#[derive(Clone, Debug)]
pub enum Part {
    Child(AnyId),
    Token(Token),
    List(Vec<Part>),
}

/// The fields of one node, in order.
pub struct Parts(pub(crate) std::vec::IntoIter<Part>);

impl Parts {
    pub fn field<F: Field>(&mut self) -> Option<F> {
        F::from_part(self.0.next()?)
    }
}

/// A type that a field may have.
pub trait Field: Sized {
    fn to_part(&self) -> Part;
    fn from_part(part: Part) -> Option<Self>;
    fn children(&self, visit: &mut dyn FnMut(AnyId));
}

/// Turns a field into what a meaning receives for it.
pub trait Fold<Program> {
    type Meaning;
    fn meaning(&self, tree: &Program, m: &Meaning) -> Self::Meaning;
}

impl<T: Terminal> Field for T {
    fn to_part(&self) -> Part {
        Part::Token(self.print())
    }

    fn from_part(part: Part) -> Option<Self> {
        if let Part::Token(token) = part { Self::read(&token) } else { None }
    }

    fn children(&self, _: &mut dyn FnMut(AnyId)) {}
}

impl<Program, T: Terminal> Fold<Program> for T {
    type Meaning = Self;

    fn meaning(&self, _: &Program, _: &Meaning) -> Self {
        self.clone()
    }
}

impl<N: Node> Field for Id<N> {
    fn to_part(&self) -> Part {
        Part::Child(self.erase())
    }

    fn from_part(part: Part) -> Option<Self> {
        if let Part::Child(id) = part { Self::restore(id) } else { None }
    }

    fn children(&self, visit: &mut dyn FnMut(AnyId)) {
        visit(self.erase());
    }
}

impl<N: Node> Fold<Tree<N::Language>> for Id<N> {
    type Meaning = N::Meaning;

    fn meaning(&self, tree: &Tree<N::Language>, m: &Meaning) -> N::Meaning {
        m.at(tree.span(self), &|| tree[self].meaning(tree, m))
    }
}

fn list<F: Field>(items: &[F]) -> Part {
    let mut parts = Vec::with_capacity(items.len());
    for item in items {
        parts.push(item.to_part());
    }
    Part::List(parts)
}

impl<F: Field> Field for Vec<F> {
    fn to_part(&self) -> Part {
        list(self)
    }

    fn from_part(part: Part) -> Option<Self> {
        let Part::List(items) = part else { return None };
        let mut fields = Vec::with_capacity(items.len());
        for item in items {
            fields.push(F::from_part(item)?);
        }
        Some(fields)
    }

    fn children(&self, visit: &mut dyn FnMut(AnyId)) {
        for item in self {
            item.children(visit);
        }
    }
}

impl<Program, F: Fold<Program>> Fold<Program> for Vec<F> {
    type Meaning = Vec<F::Meaning>;

    fn meaning(&self, tree: &Program, m: &Meaning) -> Self::Meaning {
        let mut meanings = Vec::with_capacity(self.len());
        for item in self {
            meanings.push(item.meaning(tree, m));
        }
        meanings
    }
}

impl<F: Field> Field for Option<F> {
    fn to_part(&self) -> Part {
        list(self.as_slice())
    }

    fn from_part(part: Part) -> Option<Self> {
        Some(Vec::from_part(part)?.pop())
    }

    fn children(&self, visit: &mut dyn FnMut(AnyId)) {
        if let Some(item) = self {
            item.children(visit);
        }
    }
}

impl<Program, F: Fold<Program>> Fold<Program> for Option<F> {
    type Meaning = Option<F::Meaning>;

    fn meaning(&self, tree: &Program, m: &Meaning) -> Self::Meaning {
        Some(self.as_ref()?.meaning(tree, m))
    }
}

macro_rules! tuples {
    ($(($($part:ident $index:tt),*))*) => {$(
        impl<$($part: Field),*> Field for ($($part,)*) {
            fn to_part(&self) -> Part {
                Part::List(vec![$(self.$index.to_part()),*])
            }

            fn from_part(part: Part) -> Option<Self> {
                let Part::List(parts) = part else { return None };
                let mut parts = Parts(parts.into_iter());
                Some(($(parts.field::<$part>()?,)*))
            }

            fn children(&self, visit: &mut dyn FnMut(AnyId)) {
                $(self.$index.children(visit);)*
            }
        }

        impl<Program, $($part: Fold<Program>),*> Fold<Program> for ($($part,)*) {
            type Meaning = ($($part::Meaning,)*);

            fn meaning(&self, tree: &Program, m: &Meaning) -> Self::Meaning {
                ($(self.$index.meaning(tree, m),)*)
            }
        }
    )*};
}

tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));
