//! CSC488: nested routines with parameters and results, Booleans, arrays and text.
//!
//! The shared source language has CSC488's scope and type rules, so `resolve` and `typecheck`
//! apply them. What is left for this pass is the syntax, and the limits on literals.

mod declarations;
mod dialect;
mod expressions;
mod hints;
mod statements;
mod years;

use rungs_framework::{Context, Diagnostic, Pass, Source, pass};

pub use self::dialect::DIALECT;
use self::grammar::{Grammar, Rule};
use super::{Front, parse_with};
use crate::ir::source;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "front/tokens.pest"]
    #[grammar = "front/csc488/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The pass `parse` for CSC488.
#[derive(Clone)]
pub struct Parse;

/// Parses CSC488, and gives each item of a `var`, `put` or `get` a node of its own.
#[pass("parse")]
impl Parse {
    fn run(&mut self, source: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let program = parse_with::<Grammar, _>(Rule::program, source, &hints::ADVICE)
            .map_err(|error| years::explain(error, source))?;
        let b = &Front::new(source, context);
        let block = program.into_inner().next().expect("a program is a block");
        Ok(b.finish(b.at(b.span(&block), || b.program([], statements::block(b, block)))))
    }
}
