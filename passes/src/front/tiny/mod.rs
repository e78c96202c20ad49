//! TINY: integer variables without declarations, `if`, `repeat`, `read` and `write`.

mod dialect;
mod hints;

use rungs_framework::{Context, Diagnostic, Op, Pass, Reading, Source, Writing, pass};

pub use self::dialect::DIALECT;
use self::grammar::{Grammar, Rule};
use super::{Front, parse_with, without_half_characters};
use crate::ir::source::{self, ExprId, PlaceId, StmtId};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "front/tokens.pest"]
    #[grammar = "front/tiny/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The pass `parse` for TINY.
#[derive(Clone)]
pub struct Parse;

/// Parses TINY, and declares each variable that it mentions.
#[pass("parse")]
impl Parse {
    fn run(&mut self, source: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let source = &without_half_characters(source, &hints::ADVICE, context);
        let program = parse_with::<Grammar, _>(Rule::program, source, &hints::ADVICE)?;
        let b = &Front::new(source, context);
        Ok(b.finish(b.within(&program, |mut parts| {
            let body = sequence(b, parts.one(Rule::sequence));
            if let Some(comment) = parts.maybe(Rule::stray_comment) {
                b.report(Diagnostic::warning("syntax", hints::UNCLOSED).at(b.span(&comment)));
            }
            b.at(b.span_of(body), || b.program([], b.block(b.implicit_decls(), body)))
        })))
    }
}

fn sequence(b: &Front, pair: Pair) -> StmtId {
    b.within(&pair, |parts| {
        b.seq(
            parts.every(Rule::statement).flat_map(Pair::into_inner).map(|each| statement(b, each)),
        )
    })
}

fn statement(b: &Front, pair: Pair) -> StmtId {
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::conditional => {
            let test = expression(b, parts.one(Rule::expression));
            let then = sequence(b, parts.one(Rule::sequence));
            // The original jumps over an `else` even where there is none.
            let otherwise =
                parts.maybe(Rule::sequence).map_or_else(|| b.seq([]), |arm| sequence(b, arm));
            b.if_(test, then, Some(otherwise))
        }
        Rule::repetition => {
            let body = sequence(b, parts.one(Rule::sequence));
            b.repeat(body, expression(b, parts.one(Rule::expression)))
        }
        Rule::input => b.read(Reading::Number, variable(b, parts.one(Rule::name))),
        Rule::output => b.write(Writing::Line, expression(b, parts.one(Rule::expression))),
        _ => {
            b.assign(variable(b, parts.one(Rule::name)), expression(b, parts.one(Rule::expression)))
        }
    })
}

fn expression(b: &Front, pair: Pair) -> ExprId {
    if pair.as_rule() != Rule::value {
        let combine = |left: ExprId, operator: &str, right: ExprId| {
            b.integer_binary(left, Op::from_word(operator).expect("TINY spells them alike"), right)
        };
        return b.group_left(pair, |operand| expression(b, operand), combine);
    }
    let mut parts = pair.into_inner();
    let first = parts.next().expect("a value is never empty");
    match first.as_rule() {
        Rule::number => b.token(&first, |digits| b.number(b.literal(digits))),
        Rule::name => b.token(&first, |name| b.load(b.implicit_variable(name.into()))),
        _ => expression(b, parts.next().expect("an expression follows the bracket")),
    }
}

fn variable(b: &Front, name: Pair) -> PlaceId {
    b.token(&name, |name| b.implicit_variable(name.into()))
}
