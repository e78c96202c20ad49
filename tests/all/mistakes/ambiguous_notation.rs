use rungs::ir::source;
use rungs::prelude::*;

language! {
    mod sugared extends source {
        Stmt { Twice { value: Expr } = "result" value => |m| m.leave(Some(value)); }
    }
}

fn main() {}
