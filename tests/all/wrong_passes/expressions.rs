//! Laws of algebra that do not hold for a program's expressions.

use rungs::ir::numeric::{self, Expr, ExprId};
use rungs::prelude::*;

use super::caught;

/// What to put in place of `left op right`, given the tree that they stand in.
type Law = fn(&numeric::Tree, &ExprId, Op, &ExprId) -> Option<Outcome>;

enum Outcome {
    Number(i64),
    Operator(Op),
    Swapped(Op),
    LeftPlusLeft,
}

#[derive(Clone)]
struct Simplify(Law);

#[pass("planted", numeric => numeric)]
impl Simplify {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Binary { left, op, right }
                if let Some(outcome) = self.0(cx.input(), left, *op, right) =>
            {
                let (left, op, right) = match outcome {
                    Outcome::Number(number) => return cx.number(number),
                    Outcome::Operator(op) => (left, op, right),
                    Outcome::Swapped(op) => (right, op, left),
                    Outcome::LeftPlusLeft => (left, Op::Add, left),
                };
                cx.binary(self.expr(cx, left), op, self.expr(cx, right))
            }
        }
    }
}

fn number(tree: &numeric::Tree, expr: &ExprId) -> Option<i64> {
    if let Expr::Number { value } = &tree[expr] { value.to() } else { None }
}

fn variable(tree: &numeric::Tree, expr: &ExprId) -> Option<Name> {
    let Expr::Load { place } = &tree[expr] else { return None };
    if let numeric::Place::Variable { name } = tree[place] { Some(name) } else { None }
}

fn calls(tree: &numeric::Tree, expr: &ExprId) -> bool {
    tree.all::<Expr>(expr).iter().chain([expr]).any(|it| matches!(tree[it], Expr::Apply { .. }))
}

#[test]
fn times_zero_folded_past_a_trap() {
    let law: Law = |tree, left, op, right| {
        let is_zero = op == Op::Mul && number(tree, right) == Some(0);
        (is_zero && !calls(tree, left)).then_some(Outcome::Number(0))
    };
    caught("am", "booleans", Simplify(law));
}

#[test]
fn times_zero_folded_past_a_call() {
    let law: Law = |tree, left, op, right| {
        let is_zero = op == Op::Mul && number(tree, right) == Some(0);
        (is_zero && calls(tree, left)).then_some(Outcome::Number(0))
    };
    caught("tm", "booleans", Simplify(law));
}

#[test]
fn twice_a_call_as_two_calls() {
    let law: Law = |tree, _, op, right| {
        (op == Op::Mul && number(tree, right) == Some(2)).then_some(Outcome::LeftPlusLeft)
    };
    caught("um", "booleans", Simplify(law));
}

#[test]
fn a_variable_that_is_read_after_the_call_beside_it() {
    let law: Law = |tree, left, op, _| {
        (op == Op::Add && variable(tree, left).is_some()).then_some(Outcome::Swapped(op))
    };
    caught("acc", "booleans", Simplify(law));
}

#[test]
fn a_comparison_turned_around_with_its_side_effects() {
    let law: Law = |_, _, op, _| (op == Op::Gt).then_some(Outcome::Swapped(Op::Lt));
    caught("pm", "booleans", Simplify(law));
}

#[test]
fn a_variable_divided_by_itself_though_it_may_be_zero() {
    let law: Law = |tree, left, op, right| {
        (op == Op::Div && variable(tree, left)? == variable(tree, right)?)
            .then_some(Outcome::Number(1))
    };
    caught("tm", "booleans", Simplify(law));
}

#[test]
fn at_least_as_greater() {
    let law: Law = |_, _, op, _| (op == Op::Ge).then_some(Outcome::Operator(Op::Gt));
    caught("am", "booleans", Simplify(law));
}

#[test]
fn a_comparison_by_subtraction_that_overflows() {
    #[derive(Clone)]
    struct Subtract;
    #[pass("planted", numeric => numeric)]
    impl Subtract {
        fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
            match &cx[expr] {
                Expr::Binary { left, op: Op::Lt, right } => {
                    let difference = cx.binary(self.expr(cx, left), Op::Sub, self.expr(cx, right));
                    cx.binary(difference, Op::Lt, cx.number(0))
                }
            }
        }
    }
    caught("tm", "booleans", Subtract);
}
