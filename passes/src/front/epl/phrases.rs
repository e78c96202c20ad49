//! Builds the parts of EPL that do not depend on layout.

use rungs_framework::Op;

use super::{Pair, Rule};
use crate::front::Front;
use crate::ir::Type;
use crate::ir::source::{DeclId, ExprId, HeadId, PortId, StmtId};

pub fn ports(b: &Front, pair: Pair) -> Vec<PortId> {
    b.within(&pair, |parts| {
        parts.every(Rule::name).map(|name| b.within(&name, |_| b.port(name.as_str()))).collect()
    })
}

pub fn constants(b: &Front, pair: &Pair) -> Vec<DeclId> {
    let constant = |pair: Pair| {
        b.within(&pair, |mut parts| {
            b.constant(parts.one(Rule::name).as_str(), b.literal(parts.one(Rule::number).as_str()))
        })
    };
    b.within(pair, |parts| parts.every(Rule::constant).map(constant).collect())
}

pub fn variables(b: &Front, pair: &Pair) -> Vec<DeclId> {
    let variable = |name: Pair| b.within(&name, |_| b.var(name.as_str(), Type::Integer));
    b.within(pair, |parts| parts.every(Rule::name).map(variable).collect())
}

pub fn head(b: &Front, procedure: &Pair) -> HeadId {
    b.within(procedure, |mut parts| b.head(parts.one(Rule::name).as_str(), [], None))
}

pub fn call_or_assignment(b: &Front, pair: &Pair) -> StmtId {
    b.within(pair, |mut parts| {
        let name = parts.one(Rule::name);
        match parts.maybe(Rule::expression) {
            Some(value) => {
                b.assign(b.within(&name, |_| b.variable(name.as_str())), expression(b, value))
            }
            None => b.call(name.as_str(), []),
        }
    })
}

/// The test of an `if` or a `while`.
pub fn test(b: &Front, pair: &Pair) -> ExprId {
    b.within(pair, |mut parts| expression(b, parts.one(Rule::expression)))
}

fn expression(b: &Front, pair: Pair) -> ExprId {
    if !matches!(pair.as_rule(), Rule::value | Rule::operand) {
        let combine = |left: ExprId, operator: &str, right: ExprId| {
            b.integer_binary(left, op(operator), right)
        };
        return b.group_left(pair, |operand| expression(b, operand), combine);
    }
    b.within(&pair, |mut parts| {
        let first = parts.next().expect("no rule is empty");
        match first.as_rule() {
            Rule::number => b.number(b.literal(first.as_str())),
            Rule::name => b.load(b.variable(first.as_str())),
            Rule::kw_not => b.not(expression(b, parts.one(Rule::operand))),
            Rule::open_round => expression(b, parts.one(Rule::expression)),
            _ => expression(b, first),
        }
    })
}

/// EPL's `and` and `or` evaluate both sides.
fn op(operator: &str) -> Op {
    match operator {
        "and" => Op::And,
        "or" => Op::Or,
        symbol => Op::from_word(symbol).expect("EPL spells the others alike"),
    }
}
