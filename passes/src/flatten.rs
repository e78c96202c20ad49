//! Turns nested control into labelled blocks and jumps.
//!
//! ```text
//! loop                     loop.1:
//!   exit unless c            if c goto next.1 else done.1
//!   body            =>     next.1:
//! end                        body
//!                            goto loop.1
//!                          done.1:
//! ```
//!
//! Blocks keep the order of the source, and empty ones are kept, so that `select` can give the
//! course texts' templates exactly. Expressions stay whole, except that a test which is itself
//! conditional becomes several branches.

use rungs_framework::{Cx, Name, Trap, pass};

use crate::ir::cleared::{self, Expr, Stmt};
use crate::ir::{Kind, flat};

/// The pass `flatten`.
#[derive(Clone, Default)]
pub struct Flatten {
    blocks: Vec<flat::BlockId>,
    /// The label of the block that is being filled. After a jump there is none.
    label: Option<Name>,
    stmts: Vec<flat::StmtId>,
    /// Where each enclosing loop is left for.
    exits: Vec<Name>,
}

/// Turns `if`, loops and exits into labelled blocks and jumps.
#[pass("flatten", cleared => flat)]
impl Flatten {
    fn routine(&mut self, cx: &Cx, routine: &cleared::RoutineId) -> flat::RoutineId {
        let cleared::Routine { kind, name, parent, frame, body } = &cx[routine];
        self.start(cx, cx.fresh("entry"));
        self.stmt(cx, body, None);
        if self.label.is_some() {
            self.end(
                cx,
                if *kind == Kind::Function { cx.fail(Trap::Undefined) } else { cx.return_() },
            );
        }
        let blocks = std::mem::take(&mut self.blocks);
        cx.routine(*kind, name, *parent, self.frame(cx, frame), blocks)
    }

    /// `top` is the label of the loop whose last statement this is. An exit there can branch
    /// straight back, with no block of its own in between.
    fn stmt(&mut self, cx: &Cx, stmt: &cleared::StmtId, top: Option<Name>) {
        match &cx[stmt] {
            Stmt::Seq { stmts } => {
                for (position, stmt) in (1..).zip(stmts) {
                    self.stmt(cx, stmt, top.filter(|_| position == stmts.len()));
                }
            }
            Stmt::If { test, then, otherwise } => {
                let yes = cx.fresh("then");
                let no = otherwise.map(|arm| (cx.fresh("else"), arm));
                let join = cx.fresh("join");
                self.branch(cx, test, yes, no.map_or(join, |(label, _)| label));
                self.start(cx, yes);
                self.stmt(cx, then, None);
                if let Some((label, arm)) = no {
                    self.go_on_at(cx, join);
                    self.start(cx, label);
                    self.stmt(cx, &arm, None);
                }
                self.start(cx, join);
            }
            Stmt::Forever { body } => {
                let (top, done) = (cx.fresh("loop"), cx.fresh("done"));
                self.start(cx, top);
                self.exits.push(done);
                self.stmt(cx, body, Some(top));
                self.exits.pop();
                self.go_on_at(cx, top);
                self.start(cx, done);
            }
            Stmt::ExitWhen { test } | Stmt::ExitUnless { test } => {
                let (done, next) = (self.exit(), top.unwrap_or_else(|| cx.fresh("next")));
                match cx[stmt] {
                    Stmt::ExitWhen { .. } => self.branch(cx, test, done, next),
                    _ => self.branch(cx, test, next, done),
                }
                if top.is_none() {
                    self.start(cx, next);
                }
            }
            Stmt::Exit => self.end(cx, cx.goto(self.exit())),
            Stmt::Return => self.end(cx, cx.return_()),
            Stmt::Result { value } => {
                let value = self.expr(cx, value);
                self.end(cx, cx.result(value));
            }
            Stmt::Assign { place, value } => {
                let assign = cx.assign(self.place(cx, place), self.expr(cx, value));
                self.add(cx, assign);
            }
            Stmt::Call { name, arguments } => {
                let call = cx.call(name, arguments.iter().map(|argument| self.expr(cx, argument)));
                self.add(cx, call);
            }
            Stmt::Read { how, place } => {
                let read = cx.read(*how, self.place(cx, place));
                self.add(cx, read);
            }
            Stmt::Write { how, value } => {
                let write = cx.write(*how, self.expr(cx, value));
                self.add(cx, write);
            }
            Stmt::PutText { text } => self.add(cx, cx.put_text(text)),
        }
    }

    /// Ends the block by going to `yes` or to `no`.
    fn branch(&mut self, cx: &Cx, test: &cleared::ExprId, yes: Name, no: Name) {
        cx.visit(test, || {
            let Expr::Choose { test, then, otherwise } = &cx[test] else {
                let test = self.expr(cx, test);
                return self.end(cx, cx.branch(test, yes, no));
            };
            // An arm that is a number needs no test, and so no block.
            let arms = [then, otherwise].map(|arm| match &cx[arm] {
                Expr::Number { value } => (if value.is_zero() { no } else { yes }, None),
                _ => (cx.fresh("test"), Some(arm)),
            });
            self.branch(cx, test, arms[0].0, arms[1].0);
            for (label, arm) in arms {
                if let Some(arm) = arm {
                    self.start(cx, label);
                    self.branch(cx, arm, yes, no);
                }
            }
        });
    }

    /// Starts a block, which the one before runs on into unless it has ended.
    fn start(&mut self, cx: &Cx, label: Name) {
        self.go_on_at(cx, label);
        self.label = Some(label);
    }

    fn go_on_at(&mut self, cx: &Cx, label: Name) {
        if self.label.is_some() {
            self.end(cx, cx.goto(label));
        }
    }

    fn add(&mut self, cx: &Cx, stmt: flat::StmtId) {
        self.label = Some(self.take_label(cx));
        self.stmts.push(stmt);
    }

    fn end(&mut self, cx: &Cx, jump: flat::JumpId) {
        let label = self.take_label(cx);
        self.blocks.push(cx.block(label, self.stmts.drain(..), jump));
    }

    fn take_label(&mut self, cx: &Cx) -> Name {
        self.label.take().unwrap_or_else(|| cx.fresh("unreached"))
    }

    fn exit(&self) -> Name {
        *self.exits.last().expect("an exit stands in a loop")
    }
}
