//! EPL: nested procedures without parameters, over a list of in/out variables.

mod depth;
mod dialect;
mod layout;
mod phrases;

use rungs_framework::{Context, Diagnostic, Pass, Source};

pub use self::dialect::DIALECT;
use self::grammar::{Grammar, Rule};
use self::layout::Layout;
use super::{Front, Mistake};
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

impl Pass for Parse {
    type Input = Source;
    type Output = source::Tree;

    fn name(&self) -> &str {
        "parse"
    }

    fn summary(&self) -> &str {
        "Parses EPL, and groups its commands by their brackets and their indentation."
    }

    fn run(&mut self, source: &Source, context: &Context) -> Result<source::Tree, Diagnostic> {
        let program = super::parse::<Grammar, _>(Rule::program, source, hint)?;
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

fn hint(mistake: Mistake) -> Option<&'static str> {
    Some(match (mistake.before, mistake.found) {
        ("(", "*") => "this comment is never closed with `*)`",
        _ if mistake.rest.starts_with("(*") => "this comment is never closed with `*)`",
        _ if mistake.wants("in") => {
            "a program starts by naming its variables for input and output: `in/out x;`"
        }
        (_, "") if mistake.wants(".") => "a program ends with `.`",
        (_, "=") if mistake.wants(":=") => "an assignment is written `:=`",
        ("read" | "write" | "print", _) if mistake.wants(":=") => {
            "EPL reads and writes only its `in/out` variables"
        }
        _ if mistake.wants(":=") && mistake.wants("(") => "a call is written `P()`",
        ("(", _) if mistake.wants(")") => "a procedure has no parameters",
        (_, "-") => "only a number can have a sign; write `0 - x`",
        _ => return None,
    })
}
