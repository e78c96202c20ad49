//! Says `case` with the statements that the source language has.
//!
//! ```text
//! case e             value.1 := e
//!   of 2, 9: a       if value.1 < 9 then if value.1 = 2 then arm.1 := 1 end
//! else          =>   else if value.1 = 9 then arm.1 := 1 end end
//!   b                if arm.1 < 1 then b else a end
//! end
//! ```
//!
//! One binary search finds the arm's number, and another the arm, so no arm is copied.

use std::collections::BTreeMap;

use rungs::ir::{Type, source};
use rungs::prelude::*;

use super::language::cased;

/// The pass `lower-case`.
#[derive(Clone)]
pub struct LowerCase;

/// Turns `case` into `if` statements.
#[pass("lower-case", cased => source)]
impl LowerCase {
    fn stmt(&mut self, cx: &Cx, stmt: &cased::StmtId) -> source::StmtId {
        match &cx[stmt] {
            cased::Stmt::Case { selector, arms, otherwise } => {
                let (value, chosen) = (cx.fresh("value"), cx.fresh("arm"));
                let keep = cx.assign(cx.variable(value), self.expr(cx, selector));
                let choices = Self::labels(cx, arms).into_iter().map(|(label, number)| {
                    let test = cx.binary(cx.load(cx.variable(value)), Op::Eq, cx.number(&label));
                    (label, cx.if_(test, cx.assign(cx.variable(chosen), cx.number(number)), None))
                });
                let choose = Self::search(cx, value, &choices.collect::<Vec<_>>());

                // A variable starts at 0, so that is the number of the `else`.
                let mut bodies = vec![(Int::ZERO, cx.seq(otherwise.map(|it| self.stmt(cx, &it))))];
                for (number, arm) in (1..).zip(arms) {
                    bodies.push((Int::from(number), self.stmt(cx, &cx[arm].body)));
                }
                let whole = cx.seq([keep, choose, Self::search(cx, chosen, &bodies)]);
                cx.nested(cx.block([value, chosen].map(|name| cx.var(name, Type::Integer)), whole))
            }
        }
    }

    /// Each label, with the number of its arm.
    fn labels(cx: &Cx, arms: &[cased::ArmId]) -> BTreeMap<Int, usize> {
        let mut labels = BTreeMap::new();
        for (number, arm) in (1..).zip(arms) {
            for label in &cx[arm].labels {
                if labels.insert(label.clone(), number).is_some() {
                    cx.visit(arm, || cx.error("case", format!("the label {label} stands twice")));
                }
            }
        }
        labels
    }

    /// Runs the only one of the sorted `choices` whose key the variable may hold.
    fn search(cx: &Cx, variable: Name, choices: &[(Int, source::StmtId)]) -> source::StmtId {
        if choices.len() < 2 {
            return cx.seq(choices.iter().map(|(_, stmt)| *stmt));
        }
        let (low, high) = choices.split_at(choices.len() / 2);
        let test = cx.binary(cx.load(cx.variable(variable)), Op::Lt, cx.number(&high[0].0));
        cx.if_(test, Self::search(cx, variable, low), Some(Self::search(cx, variable, high)))
    }
}
