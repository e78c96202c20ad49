//! EPL: nested procedures without parameters, over a list of in/out variables.

mod depth;
mod dialect;
mod hints;
mod layout;
mod phrases;

use rungs_framework::{Context, Diagnostic, Pass, Source, pass};

pub use self::dialect::DIALECT;
use self::grammar::{Grammar, Rule};
use self::layout::Layout;
use super::{Front, parse_with};
use crate::ir::source;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "front/tokens.pest"]
    #[grammar = "front/epl/grammar.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The pass `parse` for EPL.
#[derive(Clone)]
pub struct Parse;

/// Parses EPL, and groups its commands by their brackets and their indentation.
#[pass("parse")]
impl Parse {
    fn run(&mut self, source: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let program = parse_with::<Grammar, _>(Rule::program, source, &hints::ADVICE)?;
        let b = &Front::new(source, context);
        b.within(&program, |mut parts| {
            let ports = phrases::ports(b, parts.one(Rule::ports));
            let row = parts.flat_map(|part| match part.as_rule() {
                Rule::dot => Some(part),
                _ => part.into_inner().next(),
            });
            let body = Layout::new(b, row.collect()).program()?;
            Ok(b.finish(b.program(ports, body)))
        })
    }
}
