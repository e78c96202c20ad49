//! Matches a name with a declaration: by its exact spelling first, and then ignoring case.

use std::collections::{BTreeSet, HashMap};
use std::iter::successors;

use rungs_framework::{Diagnostic, Name};

use super::Pair;
use crate::front::Front;

/// The names that a block has declared so far.
pub struct Scope<'a> {
    outer: Option<&'a Scope<'a>>,
    /// For each name in lower case, the ways in which it has been spelled.
    spellings: HashMap<String, BTreeSet<Name>>,
}

impl<'a> Scope<'a> {
    pub fn inside(outer: Option<&'a Scope<'a>>) -> Self {
        Self { outer, spellings: HashMap::new() }
    }

    pub fn declare(&mut self, name: &Pair) -> Name {
        let (written, lower) = (Name::from(name.as_str()), name.as_str().to_lowercase());
        self.spellings.entry(lower).or_default().insert(written);
        written
    }

    /// How the declaration of `name` spells it. If there is none, `resolve` will say so.
    pub fn spelling(&self, b: &Front, name: &Pair) -> Name {
        let (written, lower) = (Name::from(name.as_str()), name.as_str().to_lowercase());
        let scopes = successors(Some(self), |scope| scope.outer);
        let mut alike = scopes.filter_map(|scope| scope.spellings.get(&lower));
        if alike.clone().any(|spellings| spellings.contains(&written)) {
            return written;
        }
        let mut nearest = alike.next().into_iter().flatten().copied();
        let first = nearest.next().unwrap_or(written);
        if let Some(second) = nearest.next() {
            let message = format!("`{written}` could be `{first}` or `{second}`");
            b.report(Diagnostic::error("name", message).at(b.span(name)));
        }
        first
    }
}
