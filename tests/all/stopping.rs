//! A chain that stops early, on a front end with a pass of its own before the checks.

use rungs::ir::source::{self, Expr};
use rungs::prelude::*;

#[derive(Clone)]
struct NextWeek;

/// It panics on `not`, and gives a 7 the wrong type.
#[pass("next-week", source => source)]
impl NextWeek {
    fn expr(&mut self, cx: &Cx, expr: &source::ExprId) -> source::ExprId {
        match &cx[expr] {
            Expr::Not { .. } => todo!(),
            Expr::Number { value } if value.to() == Some(7) => cx.true_(),
        }
    }
}

/// The pass that is blamed for a statement, or else the kind of its refusal.
fn outcome(stop_after: &str, statement: &str) -> Result<Option<String>, &'static str> {
    let chain = Chain::new(Parse::default()).then(NextWeek);
    let (mine, standard) = (FrontEnd::new("mine", "mine", "tm", chain), Compiler::standard());
    let mut route = mine.route_to(standard.target("tm").unwrap(), rungs::Variant::Plain).unwrap();
    route.chain = route.chain.stop_after(stop_after).unwrap();
    let source = Source::new("a", format!("begin var b: boolean  {statement} end"));
    let report = route.check(&source, "").map_err(|error| error.kind)?;
    Ok(report.blamed_pass().map(str::to_owned))
}

#[test]
fn a_later_pass_that_is_unwritten_or_wrong_does_not_matter() {
    for statement in ["b := not b", "write 1 + 7"] {
        assert_eq!(outcome("parse", statement), Ok(None));
        for late in ["next-week", "resolve", "flatten"] {
            assert_eq!(outcome(late, statement), Ok(Some("next-week".to_owned())), "{late}");
        }
    }
}

#[test]
fn the_checks_are_reached_round_an_unwritten_pass() {
    assert_eq!(outcome("parse", "b := not 1"), Err("type"));
    assert_eq!(outcome("next-week", "write b + 1"), Err("type"));
}

#[test]
fn a_pass_is_not_blamed_for_breaking_down_on_an_unsound_program() {
    assert_eq!(outcome("flatten", "b := not undeclared"), Err("invalid"));
}
