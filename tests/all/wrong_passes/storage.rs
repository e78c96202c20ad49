//! Mistakes with arrays and frames.

use rungs::ir::{Type, framed, guarded, linear, numeric};
use rungs::prelude::*;

use super::caught;

#[test]
fn the_right_side_before_the_subscript() {
    #[derive(Clone)]
    struct ValueFirst;
    #[pass("planted", numeric => numeric)]
    impl ValueFirst {
        fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
            match &cx[stmt] {
                numeric::Stmt::Assign { place, value }
                    if matches!(cx[place], numeric::Place::Element { .. }) =>
                {
                    let held = cx.fresh("held");
                    let compute = cx.assign(cx.variable(held), self.expr(cx, value));
                    let store = cx.assign(self.place(cx, place), cx.load(cx.variable(held)));
                    cx.nested(cx.block([cx.var(held, Type::Integer)], cx.seq([compute, store])))
                }
            }
        }
    }
    caught("um", "booleans", ValueFirst);
}

#[test]
fn an_upper_bound_that_is_one_too_high() {
    #[derive(Clone)]
    struct Generous;
    #[pass("planted", guarded => guarded)]
    impl Generous {
        fn expr(&mut self, cx: &Cx, expr: &guarded::ExprId) -> guarded::ExprId {
            match &cx[expr] {
                guarded::Expr::Checked { value, low, high } => {
                    cx.checked(self.expr(cx, value), *low, high + 1)
                }
            }
        }
    }
    caught("pm", "bounds-checks", Generous);
}

#[test]
fn a_stride_that_is_one_too_short() {
    #[derive(Clone)]
    struct HighMinusLow;
    #[pass("planted", linear => linear)]
    impl HighMinusLow {
        fn place(&mut self, cx: &Cx, place: &linear::PlaceId) -> linear::PlaceId {
            match &cx[place] {
                linear::Place::Element { name, index }
                    if let linear::Expr::Binary { left, op: Op::Add, right: column } =
                        &cx[index]
                        && let linear::Expr::Binary { left: row, right: stride, .. } =
                            &cx[left] =>
                {
                    let stride = cx.binary(self.expr(cx, stride), Op::Sub, cx.number(1));
                    let start = cx.binary(self.expr(cx, row), Op::Mul, stride);
                    cx.element(*name, cx.binary(start, Op::Add, self.expr(cx, column)))
                }
            }
        }
    }
    caught("acc", "subscripts", HighMinusLow);
}

#[test]
fn a_block_that_finds_what_its_sibling_left() {
    #[derive(Clone)]
    struct Dirty;
    #[pass("planted", framed => framed)]
    impl Dirty {
        fn stmt(&mut self, cx: &Cx, stmt: &framed::StmtId) -> framed::StmtId {
            match &cx[stmt] {
                framed::Stmt::Clear { level: 0, .. } => cx.seq([]),
            }
        }
    }
    caught("tm", "frame-layout", Dirty);
}

#[test]
fn a_last_element_that_is_not_cleared() {
    #[derive(Clone)]
    struct Short;
    #[pass("planted", framed => framed)]
    impl Short {
        fn stmt(&mut self, cx: &Cx, stmt: &framed::StmtId) -> framed::StmtId {
            match &cx[stmt] {
                &framed::Stmt::Clear { name, level, offset, size } if size > 1 => {
                    cx.clear(name, level, offset, size - 1)
                }
            }
        }
    }
    caught("um", "frame-layout", Short);
}

#[test]
fn slots_that_overlap_in_a_large_frame() {
    #[derive(Clone)]
    struct Overlap;
    #[pass("planted", framed => framed)]
    impl Overlap {
        fn place(&mut self, cx: &Cx, place: &framed::PlaceId) -> framed::PlaceId {
            match &cx[place] {
                &framed::Place::Variable { name, level: level @ 2.., offset: 4 } => {
                    cx.variable(name, level, 3)
                }
            }
        }
    }
    caught("am", "frame-layout", Overlap);
}
