//! Types, each of which is kept once.
//!
//! Two are then equal just if their numbers are. That matters, since twenty lines such as
//! `(let ([b (vector a a)]) …)` make a type with a million parts.

use foldhash::HashMap;

use crate::lambda::Kind;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    Boolean,
    Void,
    Vector(List),
    /// The parameters, and last the result.
    Function(List),
    /// The type of what has been refused. It fits anywhere, so that one mistake makes one message.
    Unknown,
}

/// The number of a list of types.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct List(usize);

#[derive(Clone, Default)]
pub struct Types {
    lists: Vec<Vec<Type>>,
    known: HashMap<Vec<Type>, List>,
}

impl Type {
    pub fn fits(self, other: Self) -> bool {
        self == other || self == Self::Unknown || other == Self::Unknown
    }

    pub fn kind(self) -> Kind {
        if matches!(self, Self::Vector(_) | Self::Function(_)) { Kind::Pointer } else { Kind::Word }
    }
}

impl Types {
    /// The vector or the function that `make` makes of these parts.
    pub fn of(&mut self, make: fn(List) -> Type, parts: Vec<Type>) -> Type {
        if parts.contains(&Type::Unknown) {
            return Type::Unknown;
        }
        make(*self.known.entry(parts).or_insert_with_key(|parts| {
            self.lists.push(parts.clone());
            List(self.lists.len() - 1)
        }))
    }

    pub fn parts(&self, list: List) -> &[Type] {
        &self.lists[list.0]
    }

    /// A type as it is written, with `…` for the rest of a long one.
    pub fn show(&self, whole: Type) -> String {
        format!("`{}`", self.spell(whole, &mut 40))
    }

    fn spell(&self, whole: Type, room: &mut usize) -> String {
        let (list, is_vector) = match whole {
            Type::Integer => return "Integer".into(),
            Type::Boolean => return "Boolean".into(),
            Type::Void => return "Void".into(),
            // Only a mistake that has been reported already leaves this.
            Type::Unknown => return "…".into(),
            Type::Vector(list) => (self.parts(list), true),
            Type::Function(list) => (self.parts(list), false),
        };
        let mut words = Vec::from_iter(is_vector.then(|| "Vector".to_owned()));
        for (position, part) in (1..).zip(list) {
            let Some(left) = room.checked_sub(1) else {
                words.push("…".into());
                break;
            };
            *room = left;
            words.extend((!is_vector && position == list.len()).then(|| "->".into()));
            words.push(self.spell(*part, room));
        }
        format!("({})", words.join(" "))
    }
}
