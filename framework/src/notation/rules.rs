//! A grammar without its layout: what the reader must find, and what each part can start with.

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
    /// Zero or more, with a separator or without.
    Many(Box<Step>, Option<&'static str>),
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
                let mut steps = steps(production.notation, &mut fields);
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

    /// Whether any word or terminal that `steps` can start with passes `test`.
    pub fn any_first(&self, steps: &[Step], test: &mut impl FnMut(&Step) -> bool) -> bool {
        let solid = steps.iter().position(|step| !self.may_be_empty(step));
        steps[..solid.map_or(steps.len(), |last| last + 1)].iter().any(|step| match step {
            Step::Word(_) | Step::Terminal(_) => test(step),
            Step::Child(kind) => {
                let Choices { prefix, infix, .. } = self.choices(*kind);
                prefix.iter().any(|rule| self.any_first(&rule.steps, test))
                    || (!infix.is_empty() && test(&Step::Word("(")))
            }
            Step::Many(item, _) => self.any_first(std::slice::from_ref(item), test),
            Step::Maybe(inner) => self.any_first(inner, test),
        })
    }

    pub fn may_be_empty(&self, step: &Step) -> bool {
        match step {
            Step::Word(_) | Step::Terminal(_) => false,
            Step::Child(kind) => {
                let Choices { prefix, sequence, .. } = self.choices(*kind);
                sequence.is_some() || prefix.iter().any(|rule| self.may_all_be_empty(&rule.steps))
            }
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
}

fn steps(items: &[Item], fields: &mut Vec<usize>) -> Vec<Step> {
    let mut found = Vec::new();
    for item in items {
        match *item {
            Item::Word(word) => found.push(Step::Word(word)),
            Item::One(field, symbol) | Item::Some(field, symbol) | Item::List(field, symbol, _) => {
                fields.push(field);
                let one = match symbol {
                    Symbol::Child(kind) => Step::Child(kind),
                    Symbol::Terminal(class) => Step::Terminal(class),
                };
                found.push(match *item {
                    Item::List(_, _, Separator::Word(word)) => {
                        Step::Many(Box::new(one), Some(word))
                    }
                    Item::List(..) => Step::Many(Box::new(one), None),
                    _ => one,
                });
            }
            Item::Optional(_, inner) => found.push(Step::Maybe(steps(inner, fields))),
            Item::Indent(inner) => found.extend(steps(inner, fields)),
            Item::Newline | Item::Glue => {}
        }
    }
    found
}
