//! Builds expressions and places.

use rungs_framework::Op;

use super::{Pair, Rule};
use crate::front::{Front, Parts};
use crate::ir::source::{ExprId, PlaceId};

pub fn expression(b: &Front, pair: Pair) -> ExprId {
    match pair.as_rule() {
        Rule::expression | Rule::conjunction | Rule::comparison | Rule::sum | Rule::product => {
            let combine = |left, operator: &str, right| binary(b, left, operator, right);
            b.group_left(pair, |operand| expression(b, operand), combine)
        }
        _ => operand(b, pair),
    }
}

/// The expressions among the remaining parts: a call's arguments, or an element's subscripts.
pub fn expressions(b: &Front, parts: Parts<Rule>) -> Vec<ExprId> {
    parts.every(Rule::expression).map(|each| expression(b, each)).collect()
}

pub fn place(b: &Front, pair: Pair) -> PlaceId {
    b.within(&pair, |mut parts| {
        let (name, subscripts) = (parts.one(Rule::name).as_str(), expressions(b, parts));
        if subscripts.is_empty() { b.variable(name) } else { b.element(name, subscripts) }
    })
}

fn operand(b: &Front, pair: Pair) -> ExprId {
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::number => b.number(b.literal(pair.as_str())),
        Rule::kw_true => b.true_(),
        Rule::kw_false => b.false_(),
        Rule::place => b.load(place(b, pair.clone())),
        Rule::call => b.apply(parts.one(Rule::name).as_str(), expressions(b, parts)),
        Rule::bracketed => match expressions(b, parts)[..] {
            [test, then, otherwise] => b.choose(test, then, otherwise),
            ref inner => inner[0],
        },
        _ => match parts.next().expect("an operand is not empty") {
            not if not.as_rule() == Rule::kw_not => b.not(operand(b, parts.one(Rule::operand))),
            sign if sign.as_rule() == Rule::minus => b.negate(operand(b, parts.one(Rule::value))),
            only => expression(b, only),
        },
    })
}

fn binary(b: &Front, left: ExprId, operator: &str, right: ExprId) -> ExprId {
    // Anything may stand between the halves of an operator, so only its ends count.
    let op = match operator.as_bytes() {
        b"and" => return b.and_also(left, right),
        b"or" => return b.or_else(left, right),
        [b'n', .., b'='] => Op::Ne,
        [b'<', .., b'='] => Op::Le,
        [b'>', .., b'='] => Op::Ge,
        _ => Op::from_word(operator).expect("CSC488 spells the others alike"),
    };
    b.binary(left, op, right)
}
