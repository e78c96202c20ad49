use rungs::ir::typed;
use rungs::prelude::*;

struct Strict;

#[pass("strict", typed => typed, strict)]
impl Strict {
    fn program(&mut self, cx: &Cx, program: &typed::ProgramId) -> typed::ProgramId {
        let _ = self.place(cx, &cx.input().all(program)[0]);
        cx.program([], cx.block([], cx.seq([])))
    }

    fn place(&mut self, cx: &Cx, place: &typed::PlaceId) -> typed::PlaceId {
        match &cx[place] {
            typed::Place::Variable { name } => cx.variable(name),
        }
    }
}

fn main() {}
