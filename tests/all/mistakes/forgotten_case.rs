use rungs::ir::{typed, unwhiled};
use rungs::prelude::*;

struct Forgetful;

#[pass("forgetful", typed => unwhiled)]
impl Forgetful {
    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> unwhiled::StmtId {
        match &cx[stmt] {
            typed::Stmt::Exit => cx.exit(),
        }
    }
}

fn main() {}
