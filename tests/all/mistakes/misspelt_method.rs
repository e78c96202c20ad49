use rungs::ir::chosen;
use rungs::prelude::*;

language! {
    mod numeric extends chosen { Expr { - True } }
}

struct Booleans;

#[pass("booleans", chosen => numeric)]
impl Booleans {
    fn exp(&mut self, cx: &Cx, expr: &chosen::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            chosen::Expr::True => cx.number(1),
        }
    }
}

fn main() {}
