use rungs::ir::typed;
use rungs::prelude::*;

struct Sweeping;

#[pass("sweeping", typed => typed)]
impl Sweeping {
    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> typed::StmtId {
        match &cx[stmt] {
            _ => cx.exit(),
        }
    }
}

fn main() {}
