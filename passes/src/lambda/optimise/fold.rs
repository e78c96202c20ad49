//! Computes what is known already, and puts constants and copies where their variables stood.
//!
//! ```text
//! (let ([n 6]) (let ([y x]) (if (< n 7) (+ y (* n 7)) 0)))   =>   (+ x 42)
//! ```

use foldhash::{HashMap, HashSet};
use rungs_framework::{Cx, Int, Name, Op, pass};

use super::variables;
use crate::lambda::closed::{self, Expr, ExprId, ProgramId};

/// The pass `fold`.
#[derive(Clone, Default)]
pub struct Fold {
    assigned: HashSet<Name>,
    /// What stands for each variable whose binding has gone.
    known: HashMap<Name, Expr>,
}

/// Folds constants, and propagates them and copies.
#[pass("fold", closed => closed)]
impl Fold {
    fn program(&mut self, cx: &Cx, program: &ProgramId) -> ProgramId {
        self.assigned = variables::assigned(cx.input());
        match &cx[program] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> ExprId {
        let truth = |holds| if holds { cx.true_() } else { cx.false_() };
        match &cx[expr] {
            Expr::Var { name } if let Some(value) = self.known.get(name) => cx.add(value.clone()),
            Expr::Let { name, kind, value, body } if !self.assigned.contains(name) => {
                let value = self.expr(cx, value);
                if !self.is_steady(&cx.built(value)) {
                    return cx.let_(name, *kind, value, self.expr(cx, body));
                }
                self.known.insert(*name, cx.built(value));
                self.expr(cx, body)
            }
            Expr::Negate { operand } => {
                let operand = self.expr(cx, operand);
                Self::apply(cx, Op::Sub, cx.number(0), operand)
                    .map_or_else(|| cx.negate(operand), |n| cx.number(n))
            }
            Expr::Compute { op, left, right } => {
                let (left, right) = (self.expr(cx, left), self.expr(cx, right));
                Self::apply(cx, (*op).into(), left, right)
                    .map_or_else(|| cx.compute(*op, left, right), |n| cx.number(n))
            }
            Expr::Compare { op, left, right } => {
                let (left, right) = (self.expr(cx, left), self.expr(cx, right));
                Self::apply(cx, (*op).into(), left, right)
                    .map_or_else(|| cx.compare(*op, left, right), |n| truth(!n.is_zero()))
            }
            Expr::Not { operand } => {
                let operand = self.expr(cx, operand);
                match cx.built(operand) {
                    Expr::True => cx.false_(),
                    Expr::False => cx.true_(),
                    _ => cx.not(operand),
                }
            }
            Expr::If { test, then, otherwise } => {
                let test = self.expr(cx, test);
                match cx.built(test) {
                    Expr::True => self.expr(cx, then),
                    Expr::False => self.expr(cx, otherwise),
                    Expr::Not { operand } => {
                        cx.if_(operand, self.expr(cx, otherwise), self.expr(cx, then))
                    }
                    _ => cx.if_(test, self.expr(cx, then), self.expr(cx, otherwise)),
                }
            }
            Expr::Get { tuple, index: 0, kind } => {
                let tuple = self.expr(cx, tuple);
                match cx.built(tuple) {
                    Expr::ConstantClosure { function, .. } => cx.fun_ref(function),
                    _ => cx.get(tuple, 0, *kind),
                }
            }
        }
    }

    /// Whether it costs nothing, and has the same value wherever it stands.
    fn is_steady(&self, value: &Expr) -> bool {
        match value {
            Expr::Var { name } => !self.assigned.contains(name),
            _ => matches!(
                value,
                Expr::Number { .. }
                    | Expr::True
                    | Expr::False
                    | Expr::Void
                    | Expr::ConstantClosure { .. }
            ),
        }
    }

    /// The result, if both operands have become numbers.
    fn apply(cx: &Cx, op: Op, left: ExprId, right: ExprId) -> Option<Int> {
        match (cx.built(left), cx.built(right)) {
            (Expr::Number { value: left }, Expr::Number { value: right }) => {
                cx.word().apply(op, &left, &right).ok()
            }
            _ => None,
        }
    }
}
