//! Puts the body of a small routine in place of each call of it.
//!
//! ```text
//! routine twice(n) begin result n + n end      kept.1 := x
//!                                         =>   n.1 := 3
//! write x + call twice(3)                      loop twice.1 := n.1 + n.1; exit end
//!                                              write kept.1 + twice.1
//! ```
//!
//! Names are unique, so a body means the same wherever its routine can be called.

use std::collections::{HashMap, HashSet};
use std::mem::{replace, take};

use rungs::ir::Type;
use rungs::ir::linear::{self, BlockId, Decl, DeclId, Expr, ExprId, HeadId, Place, Stmt, StmtId};
use rungs::passes::CallGraph;
use rungs::prelude::*;

/// The most statements and expressions that an inlined routine may come to.
const LARGEST: usize = 60;

/// The pass `inline`.
#[derive(Clone, Default)]
pub struct Inline {
    routines: HashMap<Name, (HeadId, BlockId)>,
    /// The size of each routine that is inlined.
    small: HashMap<Name, usize>,
    /// The name that each variable has in the latest copy of its routine.
    renamed: HashMap<Name, Name>,
    /// While a body is being copied, the variable for its result, if it has one.
    copying: Option<Option<Name>>,
    /// What must run before the statement that is being translated.
    before: Vec<StmtId>,
    /// The variables that the routine which is being translated has gained.
    temporaries: Vec<DeclId>,
}

/// Puts the bodies of small routines in place of their calls.
#[pass("inline", linear => linear)]
impl Inline {
    fn program(&mut self, cx: &Cx, program: &linear::ProgramId) -> linear::ProgramId {
        let (mut calls, mut names) = (CallGraph::default(), Vec::new());
        for decl in &cx.input().all(program) {
            if let Decl::Routine { head, body } = &cx[decl] {
                let name = cx[head].name;
                Self::callees(cx, body).into_iter().for_each(|callee| calls.add(name, callee));
                self.routines.insert(name, (*head, *body));
                names.push(name);
            }
        }
        let mut decided = calls.recursive();
        names.into_iter().for_each(|name| self.decide(cx, name, &mut decided));

        let linear::Program { ports, body } = &cx[program];
        let body = self.whole_body(cx, body);
        cx.program(ports.iter().map(|port| self.port(cx, port)), body)
    }

    fn block(&mut self, cx: &Cx, block: &linear::BlockId) -> BlockId {
        let decls: Vec<_> = cx[block].decls.iter().filter_map(|it| self.decl(cx, it)).collect();
        cx.block(decls, self.prepared(cx, &cx[block].body))
    }

    /// Every call of a small routine goes, so its declaration can go too.
    fn decl(&mut self, cx: &Cx, decl: &linear::DeclId) -> Option<DeclId> {
        match &cx[decl] {
            Decl::Var { name, ty } => Some(cx.var(self.declare(cx, *name), *ty)),
            Decl::Array { name, size } => Some(cx.array(self.declare(cx, *name), *size)),
            Decl::Routine { head, .. } if self.small.contains_key(&cx[head].name) => None,
            Decl::Routine { head, body } => {
                Some(cx.routine(self.head(cx, head), self.whole_body(cx, body)))
            }
        }
    }

    fn stmt(&mut self, cx: &Cx, stmt: &linear::StmtId) -> StmtId {
        match &cx[stmt] {
            Stmt::Seq { stmts } => cx.seq(stmts.iter().map(|stmt| self.prepared(cx, stmt))),
            Stmt::If { test, then, otherwise } => {
                let (test, then) = (self.expr(cx, test), self.prepared(cx, then));
                cx.if_(test, then, otherwise.map(|arm| self.prepared(cx, &arm)))
            }
            Stmt::Forever { body } => cx.forever(self.prepared(cx, body)),
            Stmt::Call { name, arguments } if self.small.contains_key(name) => {
                self.copy(cx, *name, arguments, None)
            }
            Stmt::Call { name, arguments } => cx.call(name, self.in_order(cx, arguments)),
            Stmt::Assign { place, value } if let Place::Element { name, index } = cx[place] => {
                let both = self.in_order(cx, &[index, *value]);
                cx.assign(cx.element(self.name(name), both[0]), both[1])
            }
            Stmt::Return if self.copying.is_some() => cx.exit(),
            Stmt::Result { value } if let Some(Some(result)) = self.copying => {
                cx.seq([cx.assign(cx.variable(result), self.expr(cx, value)), cx.exit()])
            }
        }
    }

    /// Translates a statement, and puts the bodies of the functions that it calls before it.
    fn prepared(&mut self, cx: &Cx, stmt: &StmtId) -> StmtId {
        let outer = take(&mut self.before);
        let own = self.stmt(cx, stmt);
        cx.seq(replace(&mut self.before, outer).into_iter().chain([own]))
    }

    fn expr(&mut self, cx: &Cx, expr: &linear::ExprId) -> ExprId {
        match &cx[expr] {
            Expr::Apply { name, arguments } if self.small.contains_key(name) => {
                let result = self.temporary(cx, *name);
                let body = self.copy(cx, *name, arguments, Some(result));
                self.before.push(body);
                cx.load(cx.variable(result))
            }
            Expr::Apply { name, arguments } => cx.apply(name, self.in_order(cx, arguments)),
            Expr::Binary { left, op, right } => {
                let both = self.in_order(cx, &[*left, *right]);
                cx.binary(both[0], *op, both[1])
            }
            Expr::Choose { test, then, otherwise } => {
                let test = self.expr(cx, test);
                match [then, otherwise].map(|arm| self.apart(cx, arm)) {
                    [(None, then), (None, otherwise)] => cx.choose(test, then, otherwise),
                    arms => {
                        let chosen = self.temporary(cx, "chosen".into());
                        let [then, otherwise] = arms.map(|(before, value)| {
                            cx.seq(
                                before.into_iter().chain([cx.assign(cx.variable(chosen), value)]),
                            )
                        });
                        self.before.push(cx.if_(test, then, Some(otherwise)));
                        cx.load(cx.variable(chosen))
                    }
                }
            }
        }
    }

    fn place(&mut self, cx: &Cx, place: &linear::PlaceId) -> linear::PlaceId {
        match &cx[place] {
            Place::Variable { name } => cx.variable(self.name(*name)),
            Place::Element { name, index } => cx.element(self.name(*name), self.expr(cx, index)),
        }
    }

    /// Decides whether a routine is inlined, once that is known of those that it calls.
    fn decide(&mut self, cx: &Cx, name: Name, decided: &mut HashSet<Name>) {
        if !decided.insert(name) {
            return;
        }
        let (tree, (head, body)) = (cx.input(), self.routines[&name]);
        let stmts = tree.all::<Stmt>(&body);
        let mut size = stmts.len() + tree.all::<Expr>(&body).len();
        for callee in Self::callees(cx, &body) {
            cx.visit(&body, || self.decide(cx, callee, decided));
            size += self.small.get(&callee).unwrap_or(&0);
        }
        let leaves_a_loop =
            |stmt| matches!(cx[stmt], Stmt::Forever { .. }) && Self::may_leave(cx, stmt);
        if size <= LARGEST
            && tree.all::<linear::Head>(&body).is_empty()
            && !stmts.iter().any(leaves_a_loop)
            && (cx[&head].result.is_none() || Self::must_leave(cx, &cx[&body].body))
        {
            self.small.insert(name, size);
        }
    }

    fn callees(cx: &Cx, body: &BlockId) -> Vec<Name> {
        let calls = cx.input().all(body).into_iter().filter_map(|stmt| match cx[&stmt] {
            Stmt::Call { name, .. } => Some(name),
            _ => None,
        });
        let applications = cx.input().all(body).into_iter().filter_map(|expr| match cx[&expr] {
            Expr::Apply { name, .. } => Some(name),
            _ => None,
        });
        calls.chain(applications).collect()
    }

    fn may_leave(cx: &Cx, stmt: &StmtId) -> bool {
        cx.input().all(stmt).iter().any(|it| matches!(cx[it], Stmt::Return | Stmt::Result { .. }))
    }

    fn must_leave(cx: &Cx, stmt: &StmtId) -> bool {
        match &cx[stmt] {
            Stmt::Return | Stmt::Result { .. } => true,
            Stmt::Seq { stmts } => stmts.iter().any(|it| Self::must_leave(cx, it)),
            Stmt::Nested { block } => Self::must_leave(cx, &cx[block].body),
            Stmt::If { then, otherwise: Some(otherwise), .. } => {
                Self::must_leave(cx, then) && Self::must_leave(cx, otherwise)
            }
            _ => false,
        }
    }

    /// Translates the body of a routine that stays, and declares its temporaries there.
    fn whole_body(&mut self, cx: &Cx, body: &BlockId) -> BlockId {
        let outer = take(&mut self.temporaries);
        let linear::Block { decls, body } = cx.built(self.block(cx, body));
        cx.block(decls.into_iter().chain(replace(&mut self.temporaries, outer)), body)
    }

    /// A statement that does what a call would. The body stays a block, so its variables start at 0.
    fn copy(
        &mut self,
        cx: &Cx,
        callee: Name,
        arguments: &[ExprId],
        result: Option<Name>,
    ) -> StmtId {
        let (head, body) = self.routines[&callee];
        // An argument may hold another copy of this routine, so the renaming comes after them all.
        let values = self.in_order(cx, arguments);
        let mut steps = Vec::new();
        for (parameter, value) in cx[&head].parameters.iter().zip(values) {
            let own = self.temporary(cx, cx[parameter].name);
            self.renamed.insert(cx[parameter].name, own);
            steps.push(cx.assign(cx.variable(own), value));
        }
        let outer = self.copying.replace(result);
        let copied = cx.nested(self.block(cx, &body));
        self.copying = outer;

        let body = &cx[&body].body;
        steps.push(match (Self::may_leave(cx, body), Self::must_leave(cx, body)) {
            (false, _) => copied,
            (true, false) => cx.forever(cx.seq([copied, cx.exit()])),
            (true, true) => cx.forever(copied),
        });
        cx.seq(steps)
    }

    /// Translates operands. One that an inlined body would overtake is computed first, and kept.
    fn in_order(&mut self, cx: &Cx, operands: &[ExprId]) -> Vec<ExprId> {
        let parts: Vec<_> = operands.iter().map(|operand| self.apart(cx, operand)).collect();
        let overtaken = parts.iter().rposition(|(before, _)| before.is_some()).unwrap_or(0);
        let mut values = Vec::new();
        for (position, (before, mut value)) in parts.into_iter().enumerate() {
            self.before.extend(before);
            if position < overtaken && !matches!(cx.built(value), Expr::Number { .. }) {
                let kept = self.temporary(cx, "kept".into());
                self.before.push(cx.assign(cx.variable(kept), value));
                value = cx.load(cx.variable(kept));
            }
            values.push(value);
        }
        values
    }

    /// Translates an expression, and gives with it what must run first.
    fn apart(&mut self, cx: &Cx, expr: &ExprId) -> (Option<StmtId>, ExprId) {
        let outer = take(&mut self.before);
        let value = self.expr(cx, expr);
        let before = replace(&mut self.before, outer);
        ((!before.is_empty()).then(|| cx.seq(before)), value)
    }

    fn temporary(&mut self, cx: &Cx, like: Name) -> Name {
        let name = cx.fresh(like);
        self.temporaries.push(cx.var(name, Type::Integer));
        name
    }

    fn declare(&mut self, cx: &Cx, name: Name) -> Name {
        if self.copying.is_some() {
            self.renamed.insert(name, cx.fresh(name));
        }
        self.name(name)
    }

    fn name(&self, name: Name) -> Name {
        self.renamed.get(&name).copied().unwrap_or(name)
    }
}
