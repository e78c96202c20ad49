// ANCHOR: pass
//! Parses Calc into the source IR.

use rungs::ir::source::{self, ExprId, StmtId};
use rungs::passes::front::{self, Front};
use rungs::prelude::*;

use crate::{Grammar, Rule};

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

#[derive(Clone)]
pub struct ParseCalc;

/// Parses Calc.
#[pass("parse")]
impl ParseCalc {
    fn run(&mut self, text: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let program = front::parse::<Grammar, _>(Rule::program, text, |_| None)?;
        let b = &Front::new(text, context);
        Ok(b.finish(b.within(&program, |parts| {
            let statements = parts.every(Rule::statement).flat_map(Pair::into_inner);
            let body = b.seq(statements.map(|each| statement(b, each)));
            b.program([], b.block(b.implicit_decls(), body))
        })))
    }
}
// ANCHOR_END: pass

// ANCHOR: statement
fn statement(b: &Front, pair: Pair) -> StmtId {
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::output => b.write(Writing::Line, expression(b, parts.one(Rule::sum))),
        Rule::assignment => {
            let place = b.implicit_variable(parts.one(Rule::name).as_str().into());
            b.assign(place, expression(b, parts.one(Rule::sum)))
        }
        other => unreachable!("{other:?} is no statement"),
    })
}
// ANCHOR_END: statement

// ANCHOR: expression
fn expression(b: &Front, pair: Pair) -> ExprId {
    match pair.as_rule() {
        Rule::sum | Rule::product => b.group_left(
            pair,
            |operand| expression(b, operand),
            |left, op, right| b.binary(left, Op::from_word(op).expect("an operator"), right),
        ),
        _ => b.within(&pair, |mut parts| match parts.next() {
            Some(it) if it.as_rule() == Rule::number => b.number(b.literal(it.as_str())),
            Some(it) if it.as_rule() == Rule::name => {
                b.load(b.implicit_variable(it.as_str().into()))
            }
            _ => expression(b, parts.one(Rule::sum)),
        }),
    }
}
// ANCHOR_END: expression
