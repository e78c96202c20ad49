//! Mistakes with scopes, loops and calls.

use std::collections::HashMap;

use rungs::ir::{flat, looped, numeric, resolved, unwhiled};
use rungs::prelude::*;

use super::caught;

#[test]
fn a_scope_that_is_never_closed() {
    #[derive(Clone, Default)]
    struct Latest(HashMap<String, Name>);
    #[pass("planted", resolved => resolved)]
    impl Latest {
        fn decl(&mut self, cx: &Cx, decl: &resolved::DeclId) -> resolved::DeclId {
            if let resolved::Decl::Var { name, .. } = cx[decl] {
                self.0.insert(name.stem().to_string(), name);
            }
            match &cx[decl] {}
        }
        fn place(&mut self, cx: &Cx, place: &resolved::PlaceId) -> resolved::PlaceId {
            match &cx[place] {
                resolved::Place::Variable { name }
                    if let Some(latest) = self.0.get(name.stem()) =>
                {
                    cx.variable(*latest)
                }
            }
        }
    }
    caught("am", "resolve", Latest::default());
}

#[test]
fn repeat_as_while() {
    #[derive(Clone)]
    struct TestFirst;
    #[pass("planted", unwhiled => unwhiled)]
    impl TestFirst {
        fn stmt(&mut self, cx: &Cx, stmt: &unwhiled::StmtId) -> unwhiled::StmtId {
            match &cx[stmt] {
                unwhiled::Stmt::Repeat { body, until } => {
                    cx.forever(cx.seq([cx.exit_when(self.expr(cx, until)), self.stmt(cx, body)]))
                }
            }
        }
    }
    caught("tm", "lower-while", TestFirst);
}

#[test]
fn an_and_that_evaluates_both_sides() {
    #[derive(Clone)]
    struct Strict;
    #[pass("planted", looped => looped)]
    impl Strict {
        fn expr(&mut self, cx: &Cx, expr: &looped::ExprId) -> looped::ExprId {
            match &cx[expr] {
                looped::Expr::AndAlso { left, right } => {
                    cx.binary(self.expr(cx, left), Op::And, self.expr(cx, right))
                }
            }
        }
    }
    caught("pm", "lower-repeat", Strict);
}

#[test]
fn an_exit_from_an_inner_loop_that_leaves_the_outer_one() {
    #[derive(Clone, Default)]
    struct Outermost(Vec<Name>);
    #[pass("planted", numeric => numeric)]
    impl Outermost {
        fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
            let flag = |name: Name| cx.variable(name);
            match &cx[stmt] {
                numeric::Stmt::Forever { body } => {
                    let left = cx.fresh("left");
                    self.0.push(left);
                    let mut stmts = vec![cx.forever(self.stmt(cx, body))];
                    self.0.pop();
                    stmts.extend(self.0.last().map(|_| cx.exit_when(cx.load(flag(left)))));
                    cx.nested(cx.block([cx.var(left, rungs::ir::Type::Integer)], cx.seq(stmts)))
                }
                numeric::Stmt::Exit if let [_, .., left] = self.0[..] => {
                    cx.seq([cx.assign(flag(left), cx.number(1)), cx.exit()])
                }
            }
        }
        fn decl(&mut self, cx: &Cx, decl: &numeric::DeclId) -> numeric::DeclId {
            match &cx[decl] {
                numeric::Decl::Routine { head, body } => {
                    cx.routine(self.head(cx, head), Self::default().block(cx, body))
                }
            }
        }
    }
    caught("um", "booleans", Outermost::default());
}

#[test]
fn a_function_without_a_result_that_gives_zero() {
    #[derive(Clone)]
    struct Lenient;
    #[pass("planted", flat => flat)]
    impl Lenient {
        fn jump(&mut self, cx: &Cx, jump: &flat::JumpId) -> flat::JumpId {
            match &cx[jump] {
                flat::Jump::Fail { trap: rungs::Trap::Undefined } => cx.result(cx.number(0)),
            }
        }
    }
    caught("acc", "flatten", Lenient);
}

#[test]
fn a_constant_that_is_propagated_too_far() {
    #[derive(Clone, Default)]
    struct Propagate(HashMap<Name, Int>);
    #[pass("planted", numeric => numeric)]
    impl Propagate {
        fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
            use numeric::Stmt::{Assign, Call, Write};
            if !matches!(cx[stmt], Assign { .. } | Call { .. } | Write { .. }) {
                self.0.clear();
            }
            match &cx[stmt] {
                Assign { place, value } if let numeric::Place::Variable { name } = cx[place] => {
                    let new = cx.assign(cx.variable(name), self.expr(cx, value));
                    match &cx[value] {
                        numeric::Expr::Number { value } => self.0.insert(name, value.clone()),
                        _ => self.0.remove(&name),
                    };
                    new
                }
                numeric::Stmt::Seq { stmts } => {
                    let new = cx.seq(stmts.iter().map(|stmt| self.stmt(cx, stmt)));
                    self.0.clear();
                    new
                }
            }
        }
        fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
            match &cx[expr] {
                numeric::Expr::Load { place }
                    if let numeric::Place::Variable { name } = cx[place]
                        && let Some(value) = self.0.get(&name) =>
                {
                    cx.number(value)
                }
            }
        }
    }
    caught("tm", "booleans", Propagate::default());
}
