//! Builds PL/0's statements.

use rungs_framework::{Reading, Writing};

use super::expressions::{condition, expression, variable};
use super::scope::Scope;
use super::{Pair, Rule};
use crate::front::Front;
use crate::ir::source::StmtId;

/// All the statements that stand directly in `pair`, as one. There may be none.
pub fn body(b: &Front, scope: &Scope, pair: Pair) -> StmtId {
    b.within(&pair, |parts| {
        let statements = parts.every(Rule::statement).flat_map(Pair::into_inner);
        b.seq(statements.map(|each| statement(b, scope, each)))
    })
}

fn statement(b: &Front, scope: &Scope, pair: Pair) -> StmtId {
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::assignment => {
            let place = variable(b, scope, parts.one(Rule::name));
            b.assign(place, expression(b, scope, parts.one(Rule::expression)))
        }
        Rule::call => b.call(scope.spelling(b, &parts.one(Rule::name)), []),
        Rule::compound => body(b, scope, pair.clone()),
        Rule::conditional => {
            let test = condition(b, scope, parts.one(Rule::condition));
            let then = body(b, scope, parts.one(Rule::body));
            b.if_(test, then, parts.maybe(Rule::body).map(|arm| body(b, scope, arm)))
        }
        Rule::repetition => {
            let test = condition(b, scope, parts.one(Rule::condition));
            b.while_(test, body(b, scope, parts.one(Rule::body)))
        }
        Rule::input => {
            let places = parts.every(Rule::name).map(|name| variable(b, scope, name));
            b.seq(places.map(|place| b.read(Reading::Number, place)))
        }
        Rule::output => {
            let values = parts.every(Rule::expression).map(|value| expression(b, scope, value));
            b.seq(values.map(|value| b.write(Writing::Line, value)))
        }
        other => unreachable!("{other:?} is no statement"),
    })
}
