//! A new statement, and the pass that removes it.

use rungs::ir::source;
use rungs::prelude::*;

language! {
    mod sugared extends source {
        Stmt {
            Unless { test: Expr, body: Stmt } = "ifnot" test "do" { body } "end"
                => |m| m.if_(test, m.seq([]), Some(body));
        }
    }
}

#[derive(Clone)]
struct LowerUnless;

/// Turns `ifnot` into `if not`.
#[pass("lower-unless", sugared => source)]
impl LowerUnless {
    fn stmt(&mut self, cx: &Cx, stmt: &sugared::StmtId) -> source::StmtId {
        match &cx[stmt] {
            sugared::Stmt::Unless { test, body } => {
                cx.if_(cx.not(self.expr(cx, test)), self.stmt(cx, body), None)
            }
        }
    }
}

fn main() -> std::process::ExitCode {
    let chain = Chain::new(Parse::default()).then(LowerUnless);
    Compiler::standard().with_front_end(FrontEnd::new("sugared", "sug", "tm", chain)).main()
}
