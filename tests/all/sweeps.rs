//! A pass copies in one sweep what it has nothing to do in. That must never skip any of its work.

use rungs::ir::numeric::{self, Expr, Stmt};
use rungs::prelude::*;
use rungs::testing::apply;

#[derive(Clone)]
struct Unnegate;

#[pass("unnegate", numeric => numeric)]
impl Unnegate {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Negate { operand } => self.expr(cx, operand),
        }
    }
}

#[test]
fn work_is_found_below_nodes_that_are_only_copied() {
    let program = |index: &str| format!("begin\n  var a[0..1]: integer\n  read a[{index}]\nend\n");
    assert_eq!(apply(Unnegate, &program("-(a[-(1)])")), program("a[1]"));
    assert_eq!(apply(Unnegate, &program("a[1]")), program("a[1]"));
}

/// Writes how many expressions it has seen in place of each `exit`.
#[derive(Clone)]
struct Count(i32);

#[pass("count", numeric => numeric)]
impl Count {
    fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
        match &cx[stmt] {
            Stmt::Exit => cx.write(Writing::Line, cx.number(self.0)),
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        self.0 += 1;
        match &cx[expr] {}
    }
}

#[test]
fn a_method_that_does_more_than_match_sees_every_node() {
    let counted = apply(Count(0), "begin write 1 + 2 exit end");
    assert_eq!(counted, "begin\n  write 1 + 2\n  write 3\nend\n");
}

#[derive(Clone)]
struct Zero;

#[pass("zero", numeric => numeric)]
impl Zero {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            leaf if !matches!(leaf, Expr::Binary { .. }) => cx.number(0),
        }
    }
}

#[test]
fn an_arm_that_names_no_production_may_take_any() {
    assert_eq!(apply(Zero, "begin write 1 + 2 end"), "begin\n  write 0 + 0\nend\n");
}
