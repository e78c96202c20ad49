//! Turns nested expressions into basic blocks, in the order in which they are computed.
//!
//! ```text
//!                                      block start.1
//! (let ([x (if (< a b) 1 2)])            (if (< a b) then.1 else.1)
//!   (f x))                       =>    block then.1
//!                                        (set! x 1)
//!                                        (goto join.1)
//!                                      …
//!                                      block join.1
//!                                        (tail-call f x)
//! ```
//!
//! Each expression is compiled once, for the [`Context`] in which it stands. What comes after it is
//! reached by a jump, so no code is duplicated.

use foldhash::{HashMap, HashSet};
use rungs_framework::{Cx, Name, pass};

use super::atomic::{self, Atom, Expr, ExprId};
use super::{Comparison, Kind, c};

/// The pass `explicate-control`.
#[derive(Clone, Default)]
pub struct ExplicateControl {
    kinds: HashMap<Name, Kind>,
    locals: Vec<(Name, Kind)>,
    blocks: Vec<c::BlockId>,
    /// The block that is being filled. There is none where control cannot come.
    label: Option<Name>,
    stmts: Vec<c::StmtId>,
    /// The labels that something jumps to.
    reached: HashSet<Name>,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy)]
enum Context {
    Effect,
    Assign(Name),
    /// It chooses one of two blocks.
    Predicate(Name, Name),
    Tail,
}

/// Turns nested expressions into blocks, jumps and tail calls.
#[pass("explicate-control", atomic => c)]
impl ExplicateControl {
    fn function(&mut self, cx: &Cx, function: &atomic::FunctionId) -> c::FunctionId {
        let atomic::Function { name, parameters, body } = &cx[function];
        self.kinds.extend(parameters.iter().copied());
        self.label = Some(cx.fresh("start"));
        self.explicate(cx, body, Context::Tail);
        cx.function(name, parameters.clone(), self.locals.drain(..), self.blocks.drain(..))
    }

    fn explicate(&mut self, cx: &Cx, expr: &ExprId, context: Context) {
        if self.label.is_none() {
            return;
        }
        match (&cx[expr], context) {
            (Expr::Let { name, value, body }, _) => {
                self.explicate(cx, value, Context::Assign(*name));
                self.explicate(cx, body, context);
            }
            (Expr::Begin { effects, last }, _) => {
                effects.iter().for_each(|effect| self.explicate(cx, effect, Context::Effect));
                self.explicate(cx, last, context);
            }
            (Expr::If { test, then, otherwise }, _) => {
                let [yes, no, join] = ["then", "else", "join"].map(|it| cx.fresh(it));
                // An arm that does nothing needs no block.
                let is_idle =
                    |arm| matches!((&cx[arm], context), (Expr::Atomic { .. }, Context::Effect));
                let [to_yes, to_no] = [(yes, then), (no, otherwise)]
                    .map(|(label, arm)| if is_idle(arm) { join } else { label });
                self.explicate(cx, test, Context::Predicate(to_yes, to_no));
                for (label, arm) in [(yes, then), (no, otherwise)] {
                    self.begin(label);
                    self.explicate(cx, arm, context);
                    self.goto(cx, join);
                }
                self.begin(join);
            }
            (Expr::While { test, body }, _) => {
                let [top, turn, done] = ["loop", "body", "done"].map(|it| cx.fresh(it));
                self.goto(cx, top);
                self.begin(top);
                self.explicate(cx, test, Context::Predicate(turn, done));
                self.begin(turn);
                self.explicate(cx, body, Context::Effect);
                self.goto(cx, top);
                self.begin(done);
                self.give_void(cx, context);
            }
            (Expr::Set { name, value }, _) => {
                self.explicate(cx, value, Context::Assign(*name));
                self.give_void(cx, context);
            }
            (Expr::Put { tuple, index, value }, _) => {
                let put = cx.put(self.atom(cx, tuple), *index, self.atom(cx, value));
                self.stmts.push(put);
                self.give_void(cx, context);
            }
            (Expr::Collect { bytes }, _) => {
                self.stmts.push(cx.collect(*bytes));
                self.give_void(cx, context);
            }
            (_, Context::Predicate(yes, no)) => self.branch(cx, expr, yes, no),
            // Only a pass of one's own keeps this as a value.
            (Expr::HasRoom { .. }, _) => {
                let [yes, no, join] = ["then", "else", "join"].map(|it| cx.fresh(it));
                self.branch(cx, expr, yes, no);
                for (label, truth) in [(yes, 1), (no, 0)] {
                    self.begin(label);
                    self.give(cx, cx.atomic(cx.number(truth)), Kind::Word, context);
                    self.goto(cx, join);
                }
                self.begin(join);
            }
            (Expr::Apply { function, arguments, .. }, Context::Tail) => {
                let call = cx.tail_call(
                    self.callee(cx, function),
                    arguments.iter().map(|it| self.atom(cx, it)),
                );
                self.end(cx, call, &[]);
            }
            _ => {
                let value = self.expr(cx, expr);
                self.give(cx, value, self.kind(cx, expr), context);
            }
        }
    }

    fn branch(&mut self, cx: &Cx, test: &ExprId, yes: Name, no: Name) {
        let is_false = |atom| (Comparison::Eq, atom, cx.number(0));
        let ((op, left, right), then, otherwise) = match &cx[test] {
            Expr::Atomic { atom } if matches!(cx[atom], Atom::True) => return self.goto(cx, yes),
            Expr::Atomic { atom } if matches!(cx[atom], Atom::False) => return self.goto(cx, no),
            Expr::HasRoom { bytes } => {
                return self.end(cx, cx.if_room(*bytes, yes, no), &[yes, no]);
            }
            Expr::Compare { op, left, right } => {
                ((*op, self.atom(cx, left), self.atom(cx, right)), yes, no)
            }
            Expr::Not { operand } => (is_false(self.atom(cx, operand)), yes, no),
            Expr::Atomic { atom } => (is_false(self.atom(cx, atom)), no, yes),
            _ => {
                let temp = cx.fresh("test");
                self.explicate(cx, test, Context::Assign(temp));
                (is_false(cx.var(temp)), no, yes)
            }
        };
        self.end(cx, cx.branch(op, left, right, then, otherwise), &[yes, no]);
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> c::ExprId {
        match &cx[expr] {
            Expr::Not { operand } => {
                cx.compare(Comparison::Eq, self.atom(cx, operand), cx.number(0))
            }
            Expr::Get { tuple, index, .. } => cx.get(self.atom(cx, tuple), *index),
            Expr::Apply { function, arguments, .. } => {
                cx.call(self.callee(cx, function), arguments.iter().map(|it| self.atom(cx, it)))
            }
            Expr::Let { .. }
            | Expr::Begin { .. }
            | Expr::If { .. }
            | Expr::While { .. }
            | Expr::Set { .. }
            | Expr::Put { .. }
            | Expr::Collect { .. }
            | Expr::HasRoom { .. } => unreachable!("`explicate` takes these apart"),
        }
    }

    fn atom(&mut self, cx: &Cx, atom: &atomic::AtomId) -> c::AtomId {
        match &cx[atom] {
            Atom::True => cx.number(1),
            Atom::False | Atom::Void => cx.number(0),
        }
    }

    fn kind(&self, cx: &Cx, expr: &ExprId) -> Kind {
        match &cx[expr] {
            Expr::Atomic { atom } if let Atom::Var { name } = &cx[atom] => self.kinds[name],
            Expr::Get { kind, .. } | Expr::Apply { kind, .. } => *kind,
            Expr::Allocate { .. } | Expr::AllocateClosure { .. } | Expr::ConstantClosure { .. } => {
                Kind::Pointer
            }
            _ => Kind::Word,
        }
    }

    fn give(&mut self, cx: &Cx, value: c::ExprId, kind: Kind, context: Context) {
        match context {
            // Only code that nothing leads to has no open block.
            _ if self.label.is_none() => {}
            Context::Effect => {
                let has_effect = matches!(cx.built(value), c::Expr::Read | c::Expr::Call { .. });
                self.stmts.extend(has_effect.then(|| cx.discard(value)));
            }
            Context::Assign(name) => {
                self.locals.extend(self.kinds.insert(name, kind).is_none().then_some((name, kind)));
                self.stmts.push(cx.assign(name, value));
            }
            // Void is 0, and so false. Only a dump that was written by hand can test it.
            Context::Predicate(_, no) => self.goto(cx, no),
            Context::Tail => self.end(cx, cx.return_(value), &[]),
        }
    }

    fn give_void(&mut self, cx: &Cx, context: Context) {
        self.give(cx, cx.atomic(cx.number(0)), Kind::Word, context);
    }

    fn begin(&mut self, label: Name) {
        self.label = self.reached.take(&label);
    }

    fn goto(&mut self, cx: &Cx, target: Name) {
        self.end(cx, cx.goto(target), &[target]);
    }

    /// Ends the block that is being filled, if there is one.
    fn end(&mut self, cx: &Cx, tail: c::TailId, targets: &[Name]) {
        if let Some(label) = self.label.take() {
            self.reached.extend(targets);
            self.blocks.push(cx.block(label, self.stmts.drain(..), tail));
        }
    }
}
