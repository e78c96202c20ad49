use rungs::ir::typed;
use rungs::prelude::*;

language! {
    mod smaller extends typed { Expr { - Negat } }
}

struct Same;

#[pass("same", typed => smaller)]
impl Same {}

fn main() {}
