//! Checks that the reader can always decide by one token.
//!
//! This is the LL(1) condition with three allowances, which the reader shares: productions may
//! start alike, a production that starts with its own nonterminal is an infix operator, and one
//! that is only a list of its own nonterminal lets any number stand where one does.

use std::collections::BTreeSet;

use syn::{Error, Ident, Result};

use super::notation::BLANK_LINE;
use crate::grammar::{Grammar, Item, Production, Shape, is_primitive};

pub fn check(grammar: &Grammar) -> Result<()> {
    let sets = Sets::of(grammar);
    // Of the productions in a conflict, one that this delta wrote is the one to point at.
    let mut conflicts = sets.conflicts();
    conflicts.sort_by_key(|(rule, _)| rule.production.meaning.is_none());
    match conflicts.into_iter().next() {
        None => Ok(()),
        Some((rule, problem)) => Err(Error::new(
            rule.production.name.span(),
            format!("a dump could not be read back: {problem}"),
        )),
    }
}

/// Tokens, by the names that messages give them.
type Tokens = BTreeSet<String>;

/// A notation without its layout.
#[derive(Clone, PartialEq)]
enum Step {
    Token(String),
    Child(usize),
    /// Zero or more, with a separator or without.
    Many(Box<Step>, Option<String>),
    Maybe(Vec<Step>),
}

struct Rule<'a> {
    nonterminal: usize,
    production: &'a Production,
    steps: Vec<Step>,
}

impl Rule<'_> {
    fn is_infix(&self) -> bool {
        self.steps.first() == Some(&Step::Child(self.nonterminal))
    }

    fn is_sequence(&self) -> bool {
        self.steps == [Step::Many(Box::new(Step::Child(self.nonterminal)), None)]
    }
}

struct Sets<'a> {
    rules: Vec<Rule<'a>>,
    /// Which nonterminals have a sequence, and so repeat wherever they stand.
    repeats: Vec<bool>,
    first: Vec<Tokens>,
    nullable: Vec<bool>,
    follow: Vec<Tokens>,
}

impl<'a> Sets<'a> {
    fn of(grammar: &'a Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let mut sets = Self {
            rules: Vec::new(),
            repeats: vec![false; count],
            first: vec![Tokens::new(); count],
            nullable: vec![false; count],
            follow: vec![Tokens::new(); count],
        };
        for (nonterminal, owner) in grammar.nonterminals.iter().enumerate() {
            for production in &owner.productions {
                let steps = steps(grammar, production, &production.notation);
                let rule = Rule { nonterminal, production, steps };
                if rule.is_sequence() {
                    sets.repeats[nonterminal] = true;
                } else {
                    sets.rules.push(rule);
                }
            }
        }
        while sets.grow() {}
        sets
    }

    /// One round of the usual fixed point. Says whether any set grew.
    fn grow(&mut self) -> bool {
        let (mut first, mut nullable) = (self.first.clone(), self.nullable.clone());
        let mut follow = self.follow.clone();
        for Rule { nonterminal, steps, .. } in &self.rules {
            first[*nonterminal].extend(self.first_of(steps, &Tokens::new()));
            nullable[*nonterminal] |= steps.iter().all(|step| self.may_be_empty(step));
            self.walk(steps, &self.follow[*nonterminal], &mut |step, after| {
                if let Step::Child(child) = step {
                    follow[*child].extend(after.iter().cloned());
                    if self.repeats[*child] {
                        follow[*child].extend(self.first[*child].iter().cloned());
                    }
                }
            });
        }
        let grew = (&first, &nullable, &follow) != (&self.first, &self.nullable, &self.follow);
        (self.first, self.nullable, self.follow) = (first, nullable, follow);
        grew
    }

    fn may_be_empty(&self, step: &Step) -> bool {
        match step {
            Step::Token(_) => false,
            Step::Child(child) => self.nullable[*child] || self.repeats[*child],
            Step::Many(..) | Step::Maybe(_) => true,
        }
    }

    /// The tokens that can come first in `steps`, when `after` can follow them.
    fn first_of(&self, steps: &[Step], after: &Tokens) -> Tokens {
        let Some((step, rest)) = steps.split_first() else { return after.clone() };
        let mut first = match step {
            Step::Token(token) => Tokens::from([token.clone()]),
            Step::Child(child) => self.first[*child].clone(),
            Step::Many(item, _) => self.first_of(std::slice::from_ref(item), &Tokens::new()),
            Step::Maybe(inner) => self.first_of(inner, &Tokens::new()),
        };
        if self.may_be_empty(step) {
            first.extend(self.first_of(rest, after));
        }
        first
    }

    /// Shows `visit` every step, nested or not, with the tokens that can follow it.
    fn walk(&self, steps: &[Step], after: &Tokens, visit: &mut impl FnMut(&Step, &Tokens)) {
        for (position, step) in steps.iter().enumerate() {
            let mut after = self.first_of(&steps[position + 1..], after);
            visit(step, &after);
            match step {
                Step::Maybe(inner) => self.walk(inner, &after, visit),
                Step::Many(item, _) => {
                    after.extend(self.continuations(step));
                    self.walk(std::slice::from_ref(item), &after, visit);
                }
                Step::Token(_) | Step::Child(_) => {}
            }
        }
    }

    /// The tokens on which the reader goes on with a step that it could also leave.
    fn continuations(&self, step: &Step) -> Tokens {
        match step {
            Step::Many(_, Some(separator)) => Tokens::from([separator.clone()]),
            _ if self.may_be_empty(step) => {
                self.first_of(std::slice::from_ref(step), &Tokens::new())
            }
            _ => Tokens::new(),
        }
    }

    fn conflicts(&self) -> Vec<(&Rule<'a>, String)> {
        let mut conflicts = Vec::new();
        for rule in &self.rules {
            let (name, after) = (&rule.production.name, &self.follow[rule.nonterminal]);
            self.walk(&rule.steps, after, &mut |step, after| {
                if let Some(token) = self.continuations(step).intersection(after).next() {
                    let problem = format!(
                        "{token} could go on with a part of `{name}` or come after it; \
                         close that part with a word such as \"end\""
                    );
                    conflicts.push((rule, problem));
                }
            });
            if let Some(problem) = self.rules.iter().find_map(|other| self.rivalry(rule, other)) {
                conflicts.push((rule, problem));
            }
        }
        conflicts
    }

    /// Why two productions cannot be told apart where they part ways, if they cannot.
    fn rivalry(&self, rule: &Rule, other: &Rule) -> Option<String> {
        let (name, rival) = (&rule.production.name, &other.production.name);
        if rule.nonterminal != other.nonterminal || name == rival {
            return None;
        }
        if rule.is_infix() != other.is_infix() {
            return None;
        }
        let shared = rule.steps.iter().zip(&other.steps).take_while(|(a, b)| a == b).count();
        let mut after = self.follow[rule.nonterminal].clone();
        after.insert("the end".to_owned());
        let [ours, theirs] = [rule, other].map(|r| self.first_of(&r.steps[shared..], &after));
        let token = ours.intersection(&theirs).next()?;
        let place = if rule.steps == other.steps { String::new() } else { format!("at {token}, ") };
        Some(format!("{place}`{name}` looks like `{rival}`; give one of them a word of its own"))
    }
}

fn steps(grammar: &Grammar, production: &Production, notation: &[Item]) -> Vec<Step> {
    let step = |item: &Item| match item {
        Item::Word(word) => vec![Step::Token(format!("`{}`", word.value()))],
        Item::Field(name, separator) => Vec::from_iter(production.field(name).map(|field| {
            let one = match grammar.index_of(&field.symbol) {
                Some(child) => Step::Child(child),
                None => Step::Token(token_of(&field.symbol)),
            };
            let separator = separator.as_ref().map(|s| s.value()).filter(|s| s != BLANK_LINE);
            match field.shape {
                Shape::List => Step::Many(Box::new(one), separator.map(|s| format!("`{s}`"))),
                Shape::One | Shape::Optional => one,
            }
        })),
        Item::Optional(inner) => vec![Step::Maybe(steps(grammar, production, inner))],
        Item::Indent(inner) => steps(grammar, production, inner),
        Item::Newline | Item::Glue => Vec::new(),
    };
    notation.iter().flat_map(step).collect()
}

/// A macro sees only a terminal's name, so it takes different types for different tokens.
fn token_of(terminal: &Ident) -> String {
    if is_primitive(terminal) || terminal == "Int" {
        return "a number".to_owned();
    }
    format!("a `{terminal}`")
}
