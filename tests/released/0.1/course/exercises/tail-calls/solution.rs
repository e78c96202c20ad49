//! Turns a routine's call of itself into a loop, where that call is the last thing that it does.
//!
//! ```text
//! routine f(n)                 routine f(n)
//!   …                            loop
//!   result call f(n - 1)   =>      again.1 := 0
//!   …                              loop … n := n - 1; again.1 := 1; exit … exit end
//!                                  exit unless again.1
//!                                end
//! ```
//!
//! The inner loop runs once, so that `exit` can skip the rest of the body. The old body stays a
//! block, whose variables start at 0 each time that it is entered.

use std::collections::HashMap;

use rungs::ir::Type;
use rungs::ir::numeric::{self, Decl, DeclId, Expr, ExprId, HeadId, Stmt, StmtId};
use rungs::prelude::*;

/// The pass `tail-calls`.
#[derive(Clone, Default)]
pub struct TailCalls {
    /// The statements that hold a tail call, each with its routine.
    sites: HashMap<StmtId, Looping>,
}

#[derive(Clone, Copy)]
struct Looping {
    head: HeadId,
    /// The variable that asks for another round.
    again: Name,
}

/// Turns tail recursion into a loop.
#[pass("tail-calls", numeric => numeric)]
impl TailCalls {
    fn decl(&mut self, cx: &Cx, decl: &numeric::DeclId) -> DeclId {
        match &cx[decl] {
            Decl::Routine { head, body }
                if let sites = Self::sites(cx, cx[head].name, &cx[body].body, true)
                    && !sites.is_empty() =>
            {
                let again = cx.fresh("again");
                self.sites.extend(sites.iter().map(|site| (*site, Looping { head: *head, again })));
                let round = cx.seq([
                    cx.assign(cx.variable(again), cx.number(0)),
                    cx.forever(cx.seq([cx.nested(self.block(cx, body)), cx.exit()])),
                    cx.exit_unless(cx.load(cx.variable(again))),
                ]);
                let body = cx.block([cx.var(again, Type::Boolean)], cx.forever(round));
                cx.routine(self.head(cx, head), body)
            }
        }
    }

    fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> StmtId {
        match &cx[stmt] {
            Stmt::Call { arguments, .. } if let Some(&routine) = self.sites.get(stmt) => {
                self.start_again(cx, routine, arguments)
            }
            Stmt::Result { value } if let Some(&routine) = self.sites.get(stmt) => {
                self.result(cx, routine, value)
            }
        }
    }

    /// The statements in `stmt` that end the routine `own` with a call of it.
    fn sites(cx: &Cx, own: Name, stmt: &StmtId, is_last: bool) -> Vec<StmtId> {
        let within = |inner: &StmtId, is_last| Self::sites(cx, own, inner, is_last);
        cx.visit(stmt, || match &cx[stmt] {
            Stmt::Seq { stmts } => stmts
                .iter()
                .flat_map(|it| within(it, is_last && stmts.last() == Some(it)))
                .collect(),
            Stmt::If { then, otherwise, .. } => {
                [then].into_iter().chain(otherwise).flat_map(|arm| within(arm, is_last)).collect()
            }
            Stmt::Nested { block } => within(&cx[block].body, is_last),
            Stmt::Call { name, .. } if is_last && *name == own => vec![*stmt],
            Stmt::Result { value } if Self::may_end_in_call(cx, own, value) => vec![*stmt],
            _ => Vec::new(),
        })
    }

    fn may_end_in_call(cx: &Cx, own: Name, value: &ExprId) -> bool {
        cx.visit(value, || match &cx[value] {
            Expr::Apply { name, .. } => *name == own,
            Expr::Choose { then, otherwise, .. } => {
                [then, otherwise].iter().any(|arm| Self::may_end_in_call(cx, own, arm))
            }
            _ => false,
        })
    }

    /// Ends a function with `value`.
    fn result(&mut self, cx: &Cx, routine: Looping, value: &ExprId) -> StmtId {
        cx.visit(value, || match &cx[value] {
            Expr::Apply { name, arguments } if *name == cx[&routine.head].name => {
                self.start_again(cx, routine, arguments)
            }
            Expr::Choose { test, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|arm| self.result(cx, routine, arm));
                cx.if_(self.expr(cx, test), then, Some(otherwise))
            }
            _ => cx.result(self.expr(cx, value)),
        })
    }

    /// An argument may use any parameter, so all of them are computed before one is stored.
    fn start_again(&mut self, cx: &Cx, routine: Looping, arguments: &[ExprId]) -> StmtId {
        let (mut decls, mut compute, mut store) = (Vec::new(), Vec::new(), Vec::new());
        for (parameter, argument) in cx[&routine.head].parameters.iter().zip(arguments) {
            let numeric::Param { name, ty } = cx[parameter];
            let next = cx.fresh(name);
            decls.push(cx.var(next, ty));
            compute.push(cx.assign(cx.variable(next), self.expr(cx, argument)));
            store.push(cx.assign(cx.variable(name), cx.load(cx.variable(next))));
        }
        cx.seq([
            cx.nested(cx.block(decls, cx.seq(compute.into_iter().chain(store)))),
            cx.assign(cx.variable(routine.again), cx.number(1)),
            cx.exit(),
        ])
    }
}
