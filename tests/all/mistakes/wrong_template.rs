use rungs::ir::typed;
use rungs::prelude::*;

struct Unroll;

#[pass("unroll", typed => typed)]
impl Unroll {
    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> typed::StmtId {
        match &cx[stmt] {
            stmt!(while #test do #body end) => stmt!(while #test then #body #body end),
        }
    }
}

fn main() {}
