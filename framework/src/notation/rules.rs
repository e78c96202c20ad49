//! A grammar without its layout: what the reader must find, and what each part can start with.

use std::slice::from_ref;

use crate::Token;
use crate::language::grammar::{Class, Grammar, Item, Production, Separator, Symbol};

/// The productions of each nonterminal.
pub struct Rules(Vec<Choices>);

#[derive(Default)]
pub struct Choices {
    /// Those that start an operand.
    pub prefix: Vec<Rule>,
    /// Those that start with an operand, which their steps leave out.
    pub infix: Vec<Rule>,
    /// The one that is just a list of this nonterminal.
    pub sequence: Option<usize>,
}

pub struct Rule {
    pub index: usize,
    pub production: &'static Production,
    pub steps: Vec<Step>,
    /// The fields, in the order in which the notation shows them.
    pub fields: Vec<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Step {
    Word(&'static str),
    Terminal(Class),
    Child(usize),
    Tuple(Vec<Step>),
    /// Zero or more, with a separator or without.
    Many(Box<Step>, Option<&'static str>),
    /// One or more, of which the last is a field of its own, as in `(begin effects last)`.
    ManyAndLast(Box<Step>),
    Maybe(Vec<Step>),
}

impl PartialEq for Class {
    fn eq(&self, other: &Self) -> bool {
        (self.expected, self.words) == (other.expected, other.words)
    }
}

impl Rules {
    pub fn of(grammar: &Grammar) -> Self {
        let choices = grammar.nonterminals.iter().enumerate().map(|(kind, nonterminal)| {
            let mut choices = Choices::default();
            for (index, production) in nonterminal.productions.iter().enumerate() {
                let mut fields = Vec::new();
                let mut steps = steps(grammar, production.notation, &mut fields);
                if steps == [Step::Many(Box::new(Step::Child(kind)), None)] {
                    choices.sequence = Some(index);
                } else if production.is_infix(kind) {
                    steps.remove(0);
                    choices.infix.push(Rule { index, production, steps, fields });
                } else {
                    choices.prefix.push(Rule { index, production, steps, fields });
                }
            }
            choices
        });
        Self(choices.collect())
    }

    pub fn choices(&self, kind: usize) -> &Choices {
        &self.0[kind]
    }

    /// Whether `steps` can start with `token`.
    pub fn start_with(&self, steps: &[Step], token: &Token) -> bool {
        self.any_first(steps, &mut |step, _| step.takes(token).is_some())
    }

    /// Whether they can start with a `(` and then `token`. A bracket alone says little where every
    /// form starts with one.
    pub fn open_with(&self, steps: &[Step], token: &Token) -> bool {
        self.any_first(steps, &mut |step, rest| {
            step.takes(&Token::Word("(")).is_some()
                && (self.start_with(rest, token) || self.may_all_be_empty(rest))
        })
    }

    /// Whether any word or terminal that `steps` can start with passes `test`, which is also given
    /// the rest of its production.
    pub fn any_first(&self, steps: &[Step], test: &mut dyn FnMut(&Step, &[Step]) -> bool) -> bool {
        let Some((step, rest)) = steps.split_first() else { return false };
        let found = match step {
            Step::Word(_) | Step::Terminal(_) => test(step, rest),
            Step::Child(kind) => {
                let Choices { prefix, infix, .. } = self.choices(*kind);
                prefix.iter().any(|rule| self.any_first(&rule.steps, test))
                    || (!infix.is_empty() && test(&Step::Word("("), from_ref(step)))
            }
            Step::Many(item, _) | Step::ManyAndLast(item) => self.any_first(from_ref(item), test),
            Step::Maybe(inner) | Step::Tuple(inner) => self.any_first(inner, test),
        };
        found || (self.may_be_empty(step) && self.any_first(rest, test))
    }

    pub fn may_be_empty(&self, step: &Step) -> bool {
        match step {
            Step::Word(_) | Step::Terminal(_) | Step::ManyAndLast(_) => false,
            Step::Child(kind) => {
                let Choices { prefix, sequence, .. } = self.choices(*kind);
                sequence.is_some() || prefix.iter().any(|rule| self.may_all_be_empty(&rule.steps))
            }
            Step::Tuple(inner) => self.may_all_be_empty(inner),
            Step::Many(..) | Step::Maybe(_) => true,
        }
    }

    pub fn may_all_be_empty(&self, steps: &[Step]) -> bool {
        steps.iter().all(|step| self.may_be_empty(step))
    }
}

impl Step {
    /// The precedence of `token`, if this step is that one token.
    pub fn takes(&self, token: &Token) -> Option<u8> {
        match self {
            Self::Word(word) => (*token == Token::Word(word)).then_some(0),
            Self::Terminal(class) => (class.precedence)(token),
            _ => None,
        }
    }

    pub fn is_token(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Terminal(_))
    }
}

fn steps(grammar: &Grammar, items: &[Item], fields: &mut Vec<usize>) -> Vec<Step> {
    let mut found = Vec::new();
    add_steps(grammar, items, fields, &mut found);
    found
}

fn add_steps(grammar: &Grammar, items: &[Item], fields: &mut Vec<usize>, found: &mut Vec<Step>) {
    for item in items {
        match *item {
            Item::Word("[") if grammar.s_expressions => found.push(Step::Word("(")),
            Item::Word("]") if grammar.s_expressions => found.push(Step::Word(")")),
            Item::Word(word) => found.push(Step::Word(word)),
            Item::One(field, symbol) | Item::Some(field, symbol) => {
                fields.push(field);
                let one = step(grammar, symbol);
                let list = found.pop_if(|last| *last == Step::Many(Box::new(one.clone()), None));
                found.push(if list.is_some() { Step::ManyAndLast(Box::new(one)) } else { one });
            }
            Item::List(field, symbol, separator) => {
                fields.push(field);
                let word = if let Separator::Word(word) = separator { Some(word) } else { None };
                found.push(Step::Many(Box::new(step(grammar, symbol)), word));
            }
            Item::Optional(_, inner) => found.push(Step::Maybe(steps(grammar, inner, fields))),
            Item::Indent(inner) => add_steps(grammar, inner, fields, found),
            Item::Newline | Item::Break | Item::Glue => {}
        }
    }
}

fn step(grammar: &Grammar, symbol: Symbol) -> Step {
    match symbol {
        Symbol::Child(kind) => Step::Child(kind),
        Symbol::Terminal(class) => Step::Terminal(class),
        Symbol::Tuple(items) => Step::Tuple(steps(grammar, items, &mut Vec::new())),
    }
}
