//! PL/0: constants, integer variables, and nested procedures without parameters.

mod blocks;
mod dialect;
mod expressions;
mod hints;
mod scope;
mod statements;

use rungs_framework::{Context, Diagnostic, Pass, Source, pass};

pub use self::dialect::DIALECT;
use self::grammar::{Grammar, Rule};
use crate::front::{self, Front};
use crate::ir::source;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "front/pl0/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The pass `parse` for PL/0.
#[derive(Clone)]
pub struct Parse;

/// Parses PL/0, and spells each name as its declaration does.
#[pass("parse")]
impl Parse {
    fn run(&mut self, source: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let source = &front::without_half_characters(source, &hints::ADVICE, context);
        let program = front::parse_with::<Grammar, _>(Rule::program, source, &hints::ADVICE)?;
        let b = &Front::new(source, context);
        let block = b.within(&program, |mut parts| parts.one(Rule::block));
        Ok(b.finish(b.at(b.span(&block), || b.program([], blocks::block(b, None, block)))))
    }
}
