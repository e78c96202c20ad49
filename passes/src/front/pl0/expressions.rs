//! Builds PL/0's conditions and expressions.

use rungs_framework::Op;

use super::scope::Scope;
use super::{Pair, Rule};
use crate::front::Front;
use crate::ir::source::{ExprId, PlaceId};

pub fn condition(b: &Front, scope: &Scope, pair: Pair) -> ExprId {
    b.within(&pair, |mut parts| match parts.maybe(Rule::relation) {
        Some(relation) => expression(b, scope, relation),
        None => odd(b, expression(b, scope, parts.one(Rule::expression))),
    })
}

pub fn expression(b: &Front, scope: &Scope, pair: Pair) -> ExprId {
    let operand = |pair: Pair| expression(b, scope, pair);
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::number => b.number(b.literal(pair.as_str())),
        Rule::name => b.load(variable(b, scope, pair.clone())),
        Rule::value => operand(parts.maybe(Rule::expression).unwrap_or_else(|| parts.any_one())),
        Rule::signed | Rule::left_signed => match parts.one(Rule::sign).as_str() {
            "-" => b.negate(operand(parts.any_one())),
            _ => operand(parts.any_one()),
        },
        // Every other rule is a row of operands, with operators between them.
        _ => b.group_left(pair.clone(), operand, |left, it, right| b.binary(left, op(it), right)),
    })
}

pub fn variable(b: &Front, scope: &Scope, name: Pair) -> PlaceId {
    b.within(&name, |_| b.variable(scope.spelling(b, &name)))
}

/// `value / 2 * 2 <> value`. An expression changes nothing, so it may be computed twice.
fn odd(b: &Front, value: ExprId) -> ExprId {
    let half = b.binary(value, Op::Div, b.number(2));
    b.binary(b.binary(half, Op::Mul, b.number(2)), Op::Ne, value)
}

fn op(operator: &str) -> Op {
    match operator {
        "#" => Op::Ne,
        symbol => Op::from_word(symbol).expect("PL/0 spells the others alike"),
    }
}
