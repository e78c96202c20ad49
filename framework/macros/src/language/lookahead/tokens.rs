//! What the reader looks at when it chooses, and when two such things may be the same.

use std::collections::BTreeSet;
use std::fmt;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use crate::grammar::{is_number, may_have_words};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Token {
    Word(String),
    Number,
    Terminal(Ident),
    End,
}

/// A token, and after a `(` the one that follows, if that is known.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Head(pub Token, pub Option<Token>);

pub type Heads = BTreeSet<Head>;

/// Pairs of tokens that are alike if they have a word in common, which only rustc can tell.
pub type Conditions = BTreeSet<[Token; 2]>;

impl Token {
    pub fn of(terminal: &Ident) -> Self {
        if is_number(terminal) { Self::Number } else { Self::Terminal(terminal.clone()) }
    }

    pub fn bracket() -> Self {
        Self::Word("(".to_owned())
    }

    /// What must hold for the two to be spelt alike, unless they never are.
    pub fn overlap(&self, other: &Self) -> Option<Conditions> {
        match (self, other) {
            _ if self == other => Some(Conditions::new()),
            (Self::Word(_), Self::Word(_)) => None,
            _ if !self.has_words() || !other.has_words() => None,
            _ => Some([[self.min(other).clone(), self.max(other).clone()]].into()),
        }
    }

    fn has_words(&self) -> bool {
        match self {
            Self::Word(_) => true,
            Self::Terminal(terminal) => may_have_words(terminal),
            Self::Number | Self::End => false,
        }
    }

    /// A constant that lists its words.
    pub fn words(&self) -> TokenStream {
        match self {
            Self::Word(word) => quote!(&[#word]),
            Self::Terminal(terminal) => quote!(<#terminal as __rt::Terminal>::WORDS),
            Self::Number | Self::End => quote!(&[]),
        }
    }
}

impl Head {
    pub fn alone(token: Token) -> Self {
        Self(token, None)
    }

    fn overlap(&self, other: &Self) -> Option<Conditions> {
        let mut conditions = self.0.overlap(&other.0)?;
        if let (Some(second), Some(other)) = (&self.1, &other.1) {
            conditions.extend(second.overlap(other)?);
        }
        Some(conditions)
    }
}

/// Each of `ours` that may be spelt as one of `theirs` is, and when.
pub fn overlaps(ours: &Heads, theirs: &Heads) -> Vec<(Head, Conditions)> {
    let pairs = ours.iter().flat_map(|one| theirs.iter().map(move |other| (one, other)));
    pairs.filter_map(|(one, other)| Some((one.clone(), one.overlap(other)?))).collect()
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "`{word}`"),
            Self::Number => write!(f, "a number"),
            Self::Terminal(terminal) => write!(f, "a token of `{terminal}`"),
            Self::End => write!(f, "the end"),
        }
    }
}

impl fmt::Display for Head {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.0)?;
        self.1.iter().try_for_each(|second| write!(f, " and then {second}"))
    }
}
