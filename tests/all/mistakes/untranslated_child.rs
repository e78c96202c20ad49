use rungs::ir::{typed, unwhiled};
use rungs::prelude::*;

struct Hasty;

#[pass("hasty", typed => unwhiled)]
impl Hasty {
    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> unwhiled::StmtId {
        match &cx[stmt] {
            typed::Stmt::While { body, .. } => cx.forever(*body),
        }
    }
}

fn main() {}
