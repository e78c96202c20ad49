//! S-UM's expressions. All its values are unsigned integers, but the source language keeps truth
//! values apart, so each conversion is spelt out.
//!
//! ```text
//! 60 + (x < 5)   =>   60 + if x below 5 then 1 else 0 end
//! NOT x          =>   not (x <> 0)
//! ```

use rungs_framework::Op;

use super::{Pair, Rule, Scopes};
use crate::front::Front;
use crate::ir::source::{Expr, ExprId};

/// An expression as an integer.
pub fn integer(b: &Front, scopes: &Scopes, pair: Pair) -> ExprId {
    to_integer(b, expression(b, scopes, pair))
}

/// An expression as a truth value.
pub fn truth(b: &Front, scopes: &Scopes, pair: Pair) -> ExprId {
    to_truth(b, expression(b, scopes, pair))
}

fn expression(b: &Front, scopes: &Scopes, pair: Pair) -> ExprId {
    if pair.as_rule() != Rule::value {
        let combine = |left, operator: &str, right| binary(b, left, operator, right);
        return b.group_left(pair, |operand| expression(b, scopes, operand), combine);
    }
    b.within(&pair, |mut parts| {
        let first = parts.next().expect("a value has parts");
        match first.as_rule() {
            Rule::number => b.number(b.unsigned_literal(first.as_str())),
            Rule::name => scopes.value(b, first.as_str().into()),
            Rule::kw_NOT => b.not(truth(b, scopes, parts.one(Rule::comparison))),
            _ => expression(b, scopes, parts.one(Rule::expression)),
        }
    })
}

fn binary(b: &Front, left: ExprId, operator: &str, right: ExprId) -> ExprId {
    let op = match operator {
        "OR" => Op::Or,
        "AND" => Op::And,
        "<" => Op::UnsignedLt,
        ">" => Op::UnsignedGt,
        "/" => Op::UnsignedDiv,
        _ => Op::from_word(operator).expect("S-UM spells the others alike"),
    };
    let convert = if is_logical(op) { to_truth } else { to_integer };
    b.binary(convert(b, left), op, convert(b, right))
}

fn to_integer(b: &Front, expr: ExprId) -> ExprId {
    if !is_truth(b, expr) {
        return expr;
    }
    b.at(b.span_of(expr), || b.choose(expr, b.number(1), b.number(0)))
}

fn to_truth(b: &Front, expr: ExprId) -> ExprId {
    if is_truth(b, expr) {
        return expr;
    }
    b.at(b.span_of(expr), || b.binary(expr, Op::Ne, b.number(0)))
}

fn is_truth(b: &Front, expr: ExprId) -> bool {
    match b.built(expr) {
        Expr::Binary { op, .. } => op.compares() || is_logical(op),
        other => matches!(other, Expr::Not { .. }),
    }
}

fn is_logical(op: Op) -> bool {
    matches!(op, Op::And | Op::Or)
}
