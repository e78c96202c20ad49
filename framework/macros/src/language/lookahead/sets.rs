//! What each nonterminal can start with, and what can follow it.

use std::slice::from_ref;

use super::tokens::{Head, Heads, Token};
use crate::grammar::{Grammar, Item, Production, Shape};

/// A notation without its layout.
#[derive(Clone, PartialEq)]
pub enum Step {
    Token(Token),
    Child(usize),
    Tuple(Vec<Step>),
    /// Zero or more, with a separator or without.
    Many(Box<Step>, Option<Token>),
    /// One or more: a list, and then a field of the same kind.
    ManyAndLast(Box<Step>),
    Maybe(Vec<Step>),
}

pub struct Rule<'a> {
    pub nonterminal: usize,
    pub production: &'a Production,
    pub steps: Vec<Step>,
}

impl Rule<'_> {
    pub fn is_infix(&self) -> bool {
        self.steps.first() == Some(&Step::Child(self.nonterminal))
    }

    /// Its steps after any left operand.
    pub fn own_steps(&self) -> &[Step] {
        &self.steps[usize::from(self.is_infix())..]
    }

    fn is_sequence(&self) -> bool {
        self.steps == [Step::Many(Box::new(Step::Child(self.nonterminal)), None)]
    }
}

/// What is known of one nonterminal.
#[derive(Clone, Default, PartialEq)]
pub struct Known {
    /// Whether it has a sequence, and so repeats wherever it stands.
    repeats: bool,
    nullable: bool,
    first: Heads,
    pub follow: Heads,
    /// The operators with which a node that seems complete may go on.
    pub operators: Heads,
}

pub struct Sets<'a> {
    pub rules: Vec<Rule<'a>>,
    pub known: Vec<Known>,
    /// Whether the brackets that an operand may get are counted.
    counts_brackets: bool,
}

impl<'a> Sets<'a> {
    pub fn of(grammar: &'a Grammar, counts_brackets: bool) -> Self {
        let known = vec![Known::default(); grammar.nonterminals.len()];
        let mut sets = Self { rules: Vec::new(), known, counts_brackets };
        for (nonterminal, owner) in grammar.nonterminals.iter().enumerate() {
            for production in &owner.productions {
                let steps = steps(grammar, production, &production.notation);
                let rule = Rule { nonterminal, production, steps };
                if rule.is_sequence() {
                    sets.known[nonterminal].repeats = true;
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
        let mut known = self.known.clone();
        for rule @ Rule { nonterminal, steps, .. } in &self.rules {
            let own = &mut known[*nonterminal];
            own.first.extend(self.first_of(steps));
            own.nullable |= self.may_all_be_empty(steps);
            if rule.is_infix() && self.counts_brackets {
                own.first.extend(self.first_of(&[Step::Token(Token::bracket()), steps[0].clone()]));
                own.operators.extend(self.first_of(rule.own_steps()));
            }
            if let Some(Step::Child(last)) = steps.last() {
                own.operators.extend(self.known[*last].operators.iter().cloned());
            }
            self.walk(steps, &self.known[*nonterminal].follow, &mut |step, after| {
                if let Step::Child(child) = step {
                    let Known { repeats, first, .. } = &self.known[*child];
                    let next = first.iter().filter(|_| *repeats);
                    known[*child].follow.extend(after.iter().chain(next).cloned());
                }
            });
        }
        std::mem::replace(&mut self.known, known) != self.known
    }

    pub fn may_be_empty(&self, step: &Step) -> bool {
        match step {
            Step::Token(_) | Step::ManyAndLast(_) => false,
            Step::Child(child) => self.known[*child].nullable || self.known[*child].repeats,
            Step::Tuple(inner) => self.may_all_be_empty(inner),
            Step::Many(..) | Step::Maybe(_) => true,
        }
    }

    fn may_all_be_empty(&self, steps: &[Step]) -> bool {
        steps.iter().all(|step| self.may_be_empty(step))
    }

    /// What can come first in `steps`.
    pub fn first_of(&self, steps: &[Step]) -> Heads {
        let Some((step, rest)) = steps.split_first() else { return Heads::new() };
        let mut first = match step {
            Step::Token(token) if *token == Token::bracket() && !self.may_all_be_empty(rest) => {
                let seconds = self.first_of(rest).into_iter();
                seconds.map(|Head(second, _)| Head(token.clone(), Some(second))).collect()
            }
            Step::Token(token) => Heads::from([Head::alone(token.clone())]),
            Step::Child(child) => self.known[*child].first.clone(),
            Step::Many(item, _) | Step::ManyAndLast(item) => self.first_of(from_ref(item)),
            Step::Maybe(inner) | Step::Tuple(inner) => self.first_of(inner),
        };
        if self.may_be_empty(step) {
            first.extend(self.first_of(rest));
        }
        first
    }

    /// The same, when `after` can follow them.
    pub fn first_before(&self, steps: &[Step], after: &Heads) -> Heads {
        let mut first = self.first_of(steps);
        if self.may_all_be_empty(steps) {
            first.extend(after.iter().cloned());
        }
        first
    }

    /// Shows `visit` every step, nested or not, with what can follow it.
    pub fn walk(&self, steps: &[Step], after: &Heads, visit: &mut impl FnMut(&Step, &Heads)) {
        for (position, step) in steps.iter().enumerate() {
            let mut after = self.first_before(&steps[position + 1..], after);
            visit(step, &after);
            match step {
                Step::Maybe(inner) | Step::Tuple(inner) => self.walk(inner, &after, visit),
                Step::Many(item, _) | Step::ManyAndLast(item) => {
                    after.extend(self.continuations(step));
                    self.walk(from_ref(item), &after, visit);
                }
                Step::Token(_) | Step::Child(_) => {}
            }
        }
    }

    /// That on which the reader goes on with a step that it could also leave.
    pub fn continuations(&self, step: &Step) -> Heads {
        match step {
            Step::Many(_, Some(separator)) => Heads::from([Head::alone(separator.clone())]),
            Step::ManyAndLast(_) => self.first_of(from_ref(step)),
            _ if self.may_be_empty(step) => self.first_of(from_ref(step)),
            _ => Heads::new(),
        }
    }
}

fn steps(grammar: &Grammar, production: &Production, notation: &[Item]) -> Vec<Step> {
    let mut found = Vec::new();
    add_steps(grammar, production, notation, &mut found);
    found
}

fn add_steps(grammar: &Grammar, production: &Production, items: &[Item], found: &mut Vec<Step>) {
    let word = |word: &syn::LitStr| Token::Word(grammar.token(&word.value()));
    for item in items {
        match item {
            Item::Word(text) => found.push(Step::Token(word(text))),
            Item::Field(shown) => {
                let field = production.field(&shown.name).expect("the notation has been checked");
                let one = match (field.tuple(shown), grammar.index_of(&field.symbols[0])) {
                    (Some(tuple), _) => Step::Tuple(steps(grammar, &tuple, &tuple.notation)),
                    (None, Some(child)) => Step::Child(child),
                    (None, None) => Step::Token(Token::of(&field.symbols[0])),
                };
                let list = Step::Many(Box::new(one.clone()), shown.separating_word().map(word));
                let step = match field.shape {
                    Shape::List => list,
                    _ if found.pop_if(|last| *last == list).is_some() => {
                        Step::ManyAndLast(one.into())
                    }
                    _ => one,
                };
                found.push(step);
            }
            Item::Optional(inner) => found.push(Step::Maybe(steps(grammar, production, inner))),
            Item::Indent(inner) => add_steps(grammar, production, inner, found),
            Item::Newline | Item::Break | Item::Glue => {}
        }
    }
}
