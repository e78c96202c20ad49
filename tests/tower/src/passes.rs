//! The passes. Each has the faults that it is asked to have.

use std::hint::black_box;

use rungs::prelude::*;

use crate::ir::{plain, sugared};

#[derive(Clone)]
pub struct Uniquify {
    pub fault: String,
    pub scope: Vec<(Name, Name)>,
}

/// Gives every variable a name of its own.
#[pass("uniquify", sugared => sugared)]
impl Uniquify {
    fn stmt(&mut self, cx: &Cx, stmt: &sugared::StmtId) -> sugared::StmtId {
        match &cx[stmt] {
            sugared::Stmt::Let { name, value, body } => {
                let (new, outside) = (cx.fresh(*name), self.expr(cx, value));
                self.scope.push((*name, new));
                let value = if self.fault == "captures" { self.expr(cx, value) } else { outside };
                let body: Vec<_> = body.iter().map(|stmt| self.stmt(cx, stmt)).collect();
                self.scope.pop();
                cx.let_(new, value, body)
            }
            sugared::Stmt::Set { name, value } => cx.set(self.renamed(name), self.expr(cx, value)),
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &sugared::ExprId) -> sugared::ExprId {
        match &cx[expr] {
            sugared::Expr::Variable { name } => cx.variable(self.renamed(name)),
        }
    }

    fn renamed(&self, name: &Name) -> Name {
        self.scope.iter().rfind(|(old, _)| old == name).expect("it is bound").1
    }
}

#[derive(Clone)]
pub struct LowerTwice(pub String);

/// Turns `twice` into a product.
#[pass("lower-twice", sugared => plain)]
impl LowerTwice {
    fn expr(&mut self, cx: &Cx, expr: &sugared::ExprId) -> plain::ExprId {
        match &cx[expr] {
            sugared::Expr::Twice { value } => match self.0.as_str() {
                "unwritten" => todo!(),
                "repeats" => cx.binary(Op::Add, self.expr(cx, value), self.expr(cx, value)),
                "hangs" => loop {
                    std::thread::park();
                },
                "overflows" => cx.number(descend(0)),
                _ => cx.binary(Op::Mul, cx.number(2), self.expr(cx, value)),
            },
        }
    }
}

fn descend(depth: u64) -> u64 {
    if black_box(true) { descend(depth + 1) + 1 } else { depth }
}

#[derive(Clone)]
pub struct Unlucky;

/// Refuses the number 13.
#[pass("unlucky", plain => plain, checks)]
impl Unlucky {
    fn expr(&mut self, cx: &Cx, expr: &plain::ExprId) -> plain::ExprId {
        match &cx[expr] {
            plain::Expr::Number { value } if value.to() == Some(13) => {
                cx.report(Diagnostic::error("unlucky", "this number is unlucky"));
                cx.number(value)
            }
        }
    }
}
