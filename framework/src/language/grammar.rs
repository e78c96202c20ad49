//! A language's notations, as the tables that `language!` writes.

use std::collections::HashSet;

use crate::{Terminal, Token};

pub struct Grammar {
    pub name: &'static str,
    pub legend: &'static str,
    /// All its productions, as `language!` would be given them.
    pub text: &'static str,
    /// Whether its tokens are Racket's.
    pub s_expressions: bool,
    /// The length beyond which its lines are broken.
    pub width: Option<usize>,
    pub nonterminals: &'static [Nonterminal],
}

pub struct Nonterminal {
    pub name: &'static str,
    pub productions: &'static [Production],
}

pub struct Production {
    pub name: &'static str,
    pub precedence: u8,
    pub fields: usize,
    pub notation: &'static [Item],
}

/// One piece of a notation. The numbers are those of fields.
pub enum Item {
    Word(&'static str),
    One(usize, Symbol),
    /// An `Option`, inside the brackets that tell whether it is there.
    Some(usize, Symbol),
    List(usize, Symbol, Separator),
    Optional(usize, &'static [Item]),
    Indent(&'static [Item]),
    Newline,
    Break,
    Glue,
}

#[derive(Clone, Copy)]
pub enum Separator {
    Space,
    Line,
    BlankLine,
    Word(&'static str),
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Child(usize),
    Terminal(Class),
    /// Its items number the tuple's own parts.
    Tuple(&'static [Item]),
}

/// The tokens of one [`Terminal`] type.
#[derive(Clone, Copy)]
pub struct Class {
    pub expected: &'static str,
    pub words: &'static [&'static str],
    /// The precedence of a token, if it belongs to the class.
    pub precedence: fn(&Token) -> Option<u8>,
}

impl Symbol {
    pub const fn terminal<T: Terminal>() -> Self {
        let precedence = |token: &Token| T::read(token).map(|terminal| terminal.precedence());
        Self::Terminal(Class { expected: T::EXPECTED, words: T::WORDS, precedence })
    }
}

impl Grammar {
    /// Every keyword and symbol.
    pub fn words(&self) -> HashSet<&'static str> {
        let mut words = HashSet::from(["(", ")"]);
        for production in self.nonterminals.iter().flat_map(|each| each.productions) {
            collect_words(production.notation, &mut words);
        }
        words
    }
}

fn collect_words(items: &[Item], words: &mut HashSet<&'static str>) {
    for item in items {
        if let Item::Word(word) | Item::List(_, _, Separator::Word(word)) = item {
            words.insert(word);
        }
        match item {
            Item::One(_, symbol) | Item::Some(_, symbol) | Item::List(_, symbol, _) => match symbol
            {
                Symbol::Terminal(class) => words.extend(class.words),
                Symbol::Tuple(inner) => collect_words(inner, words),
                Symbol::Child(_) => {}
            },
            Item::Optional(_, inner) | Item::Indent(inner) => collect_words(inner, words),
            Item::Word(_) | Item::Newline | Item::Break | Item::Glue => {}
        }
    }
}

/// Whether two lists have a word in common. A macro cannot see a terminal's words, so it has rustc
/// ask this while it compiles.
pub const fn share_a_word(some: &[&str], others: &[&str]) -> bool {
    let mut pair = 0;
    while pair < some.len() * others.len() {
        if are_equal(some[pair / others.len()].as_bytes(), others[pair % others.len()].as_bytes()) {
            return true;
        }
        pair += 1;
    }
    false
}

const fn are_equal(one: &[u8], other: &[u8]) -> bool {
    match (one, other) {
        ([first, one @ ..], [same, other @ ..]) => *first == *same && are_equal(one, other),
        _ => one.len() == other.len(),
    }
}

/// The precedence that only an operand without an operator has.
pub const TIGHTEST: u16 = u16::MAX;

impl Production {
    /// Whether it starts with `kind`, its own nonterminal, and so is an operator.
    pub fn is_infix(&self, kind: usize) -> bool {
        matches!(self.notation.first(), Some(Item::One(_, Symbol::Child(first))) if *first == kind)
    }

    /// The field that it ends in, if that is of `kind`: an operand that no word closes.
    pub fn last_operand(&self, kind: usize) -> Option<usize> {
        match self.notation.last()? {
            Item::One(field, Symbol::Child(last)) if *last == kind => Some(*field),
            _ => None,
        }
    }
}
