//! Imp: integer variables without declarations, `if`, `while`, `read` and `write`, in any case.

mod dialect;
mod hints;

use rungs_framework::{Context, Diagnostic, Op, Pass, Reading, Source, Writing, pass};

pub use self::dialect::DIALECT;
use self::grammar::{Grammar, Rule};
use super::{Front, parse_with, warn_if_empty};
use crate::ir::source::{self, ExprId, PlaceId, StmtId};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "front/tokens.pest"]
    #[grammar = "front/imp/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The pass `parse` for Imp.
#[derive(Clone)]
pub struct Parse;

/// Parses Imp, and declares each variable that it mentions, in lower case.
#[pass("parse")]
impl Parse {
    fn run(&mut self, source: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let program = parse_with::<Grammar, _>(Rule::program, source, &hints::ADVICE)?;
        warn_if_empty(source, context);
        let b = &Front::new(source, context);
        Ok(b.finish(b.within(&program, |mut parts| {
            let body = sequence(b, parts.one(Rule::sequence));
            b.at(b.span_of(body), || b.program([], b.block(b.implicit_decls(), body)))
        })))
    }
}

fn sequence(b: &Front, pair: Pair) -> StmtId {
    b.within(&pair, |parts| b.seq(parts.every(Rule::body).map(|each| body(b, each))))
}

/// One statement, or none.
fn body(b: &Front, pair: Pair) -> StmtId {
    let only = pair.into_inner().flat_map(Pair::into_inner).next();
    only.map_or_else(|| b.seq([]), |only| statement(b, only))
}

fn statement(b: &Front, pair: Pair) -> StmtId {
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::conditional => {
            let test = expression(b, parts.one(Rule::test));
            let then = body(b, parts.one(Rule::body));
            b.if_(test, then, Some(body(b, parts.one(Rule::body))))
        }
        Rule::repetition => {
            b.while_(expression(b, parts.one(Rule::test)), body(b, parts.one(Rule::body)))
        }
        Rule::input => b.read(Reading::Number, variable(b, parts.one(Rule::name))),
        Rule::output => b.write(Writing::Line, expression(b, parts.one(Rule::expression))),
        Rule::group => sequence(b, parts.one(Rule::sequence)),
        _ => {
            b.assign(variable(b, parts.one(Rule::name)), expression(b, parts.one(Rule::expression)))
        }
    })
}

fn expression(b: &Front, pair: Pair) -> ExprId {
    if pair.as_rule() != Rule::value {
        let combine = |left: ExprId, operator: &str, right: ExprId| {
            b.binary(left, Op::from_word(operator).expect("Imp spells them alike"), right)
        };
        return b.group_left(pair, |operand| expression(b, operand), combine);
    }
    b.within(&pair, |mut parts| match parts.next() {
        Some(number) if number.as_rule() == Rule::number => b.number(b.literal(number.as_str())),
        Some(name) if name.as_rule() == Rule::name => b.load(variable(b, name)),
        _ => expression(b, parts.one(Rule::expression)),
    })
}

fn variable(b: &Front, name: Pair) -> PlaceId {
    b.within(&name, |_| b.implicit_variable(name.as_str().to_ascii_lowercase().as_str().into()))
}
