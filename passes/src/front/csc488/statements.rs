//! Builds blocks and statements.

use rungs_framework::{Diagnostic, Reading, Writing};

use super::declarations::declaration;
use super::expressions::{expression, expressions, place};
use super::{Pair, Rule};
use crate::front::Front;
use crate::ir::source::{BlockId, StmtId};

/// The most characters that a text may have.
const LONGEST_TEXT: usize = 255;

pub fn block(b: &Front, pair: Pair) -> BlockId {
    b.within(&pair, |mut parts| {
        let mut decls = Vec::new();
        while let Some(each) = parts.maybe(Rule::declaration) {
            decls.extend(each.into_inner().flat_map(|each| declaration(b, each, block)));
        }
        let body = parts.maybe(Rule::sequence).map_or_else(|| b.seq([]), |body| sequence(b, body));
        b.block(decls, body)
    })
}

fn sequence(b: &Front, pair: Pair) -> StmtId {
    b.within(&pair, |parts| b.seq(parts.flat_map(Pair::into_inner).map(|each| statement(b, each))))
}

fn statement(b: &Front, pair: Pair) -> StmtId {
    b.within(&pair, |mut parts| match pair.as_rule() {
        Rule::conditional => {
            let test = expression(b, parts.one(Rule::expression));
            let then = sequence(b, parts.one(Rule::sequence));
            b.if_(test, then, parts.maybe(Rule::sequence).map(|arm| sequence(b, arm)))
        }
        Rule::while_loop => {
            let test = expression(b, parts.one(Rule::expression));
            b.while_(test, sequence(b, parts.one(Rule::sequence)))
        }
        Rule::repeat_loop => {
            let body = sequence(b, parts.one(Rule::sequence));
            b.repeat(body, expression(b, parts.one(Rule::expression)))
        }
        Rule::exit => match parts.maybe(Rule::expression) {
            Some(test) => b.exit_when(expression(b, test)),
            None => b.exit(),
        },
        Rule::result => b.result(expression(b, parts.one(Rule::expression))),
        Rule::kw_return => b.return_(),
        Rule::output => b.seq(parts.filter_map(|part| item(b, part))),
        Rule::input => b.seq(
            parts
                .every(Rule::place)
                .map(|each| b.at(b.span(&each), || b.read(Reading::Number, place(b, each)))),
        ),
        Rule::block => b.nested(block(b, pair.clone())),
        Rule::call => b.call(parts.one(Rule::name).as_str(), expressions(b, parts)),
        _ => b.assign(place(b, parts.one(Rule::place)), expression(b, parts.one(Rule::expression))),
    })
}

/// The statement for one part of a `put`, unless that is punctuation.
fn item(b: &Front, pair: Pair) -> Option<StmtId> {
    b.at(b.span(&pair), || match pair.as_rule() {
        Rule::expression => Some(b.write(Writing::Number, expression(b, pair))),
        Rule::kw_newline => Some(b.put_text("\n")),
        Rule::text => Some(text(b, pair.as_str().trim_matches('"'))),
        _ => None,
    })
}

fn text(b: &Front, text: &str) -> StmtId {
    let length = text.chars().count();
    if length > LONGEST_TEXT {
        let message = format!("this text has {length} characters, but one may have {LONGEST_TEXT}");
        b.report(Diagnostic::error("syntax", message).help("split it into several items"));
    }
    b.put_text(text)
}
