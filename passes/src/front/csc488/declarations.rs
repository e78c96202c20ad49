//! Builds declarations.

use rungs_framework::{Diagnostic, deep};

use super::{Pair, Rule};
use crate::front::{Front, Parts};
use crate::ir::Type;
use crate::ir::source::{BlockId, DeclId, HeadId, RangeId};

/// `block` builds the body of a routine.
pub fn declaration(b: &Front, pair: Pair, block: fn(&Front, Pair) -> BlockId) -> Vec<DeclId> {
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::routine => {
            let (its_head, body) = (parts.one(Rule::head), parts.one(Rule::block));
            warn_if_resultless(b, &its_head, &body);
            vec![b.routine(head(b, its_head), block(b, body))]
        }
        Rule::forward => vec![b.forward(head(b, parts.one(Rule::head)))],
        _ => {
            let ty = b.within(&pair, final_type).expect("variables have a type");
            parts.every(Rule::variable).map(|each| variable(b, each, ty)).collect()
        }
    })
}

/// Such a function is valid, but every call of it traps.
fn warn_if_resultless(b: &Front, head: &Pair, body: &Pair) {
    b.within(head, |mut parts| {
        if parts.maybe(Rule::kw_func).is_some() && !has_result(body.clone()) {
            let name = parts.one(Rule::name).as_str();
            let message =
                format!("the function `{name}` has no `result`, so a call of it will trap");
            let help = "give its value with `result`, or make it a `proc`";
            b.report(Diagnostic::warning("undefined", message).help(help));
        }
    });
}

/// A `result` in an inner routine is that routine's own.
fn has_result(pair: Pair) -> bool {
    match pair.as_rule() {
        Rule::result => true,
        Rule::declaration | Rule::expression => false,
        _ => deep(|| pair.into_inner().any(has_result)),
    }
}

fn variable(b: &Front, pair: Pair, ty: Type) -> DeclId {
    b.within(&pair, |mut parts| {
        let name = parts.one(Rule::name).as_str();
        let ranges: Vec<RangeId> = parts.every(Rule::range).map(|each| range(b, each)).collect();
        if ranges.is_empty() { b.var(name, ty) } else { b.array(name, ranges, ty) }
    })
}

/// A size `n` stands for `1..n`.
fn range(b: &Front, pair: Pair) -> RangeId {
    b.within(&pair, |mut parts| {
        let bounds = match parts.maybe(Rule::number) {
            Some(size) => Some(1).zip(magnitude(b, size)),
            None => bound(b, parts.one(Rule::bound)).zip(bound(b, parts.one(Rule::bound))),
        };
        let (low, high) = bounds.unwrap_or_default();
        b.range(low, high)
    })
}

fn bound(b: &Front, pair: Pair) -> Option<i32> {
    let sign = if pair.as_str().starts_with('-') { -1 } else { 1 };
    b.within(&pair, |mut parts| Some(sign * magnitude(b, parts.one(Rule::number))?))
}

/// A bound must be one of the target's words, like any literal, but it never wraps.
fn magnitude(b: &Front, number: Pair) -> Option<i32> {
    b.within(&number, |_| {
        let value = number.as_str().parse().ok();
        if value.is_some() {
            b.literal(number.as_str());
        } else {
            b.report(Diagnostic::error("limit", format!("a bound may be at most {}", i32::MAX)));
        }
        value
    })
}

fn head(b: &Front, pair: Pair) -> HeadId {
    let parameter = |pair: Pair| {
        b.within(&pair, |mut parts| {
            let name = parts.one(Rule::name).as_str();
            b.param(name, final_type(parts).expect("a parameter has a type"))
        })
    };
    b.within(&pair, |mut parts| {
        let name = parts.one(Rule::name).as_str();
        let list = parts.one(Rule::parameters).into_inner();
        let parameters = list.filter(|part| part.as_rule() == Rule::parameter).map(parameter);
        b.head(name, parameters, final_type(parts))
    })
}

/// The type that a phrase ends with. A procedure's head has none.
fn final_type(parts: Parts<Rule>) -> Option<Type> {
    Type::from_word(parts.last()?.as_str())
}
