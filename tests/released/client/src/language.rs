//! A language of one's own, and the pass that lowers it.

use rungs::ir::source;
use rungs::prelude::*;
use rungs::testing::{NOTATION, apply};

language! {
    mod sugared extends source {
        Stmt {
            Given { test: Expr, body: Stmt } = "given" test "do" { body } "end"
                => |m| m.if_(test, body, None);
        }
    }
}

#[derive(Clone)]
struct LowerGiven;

/// Turns `given` into `if`.
#[pass("lower-given", sugared => source)]
impl LowerGiven {
    fn stmt(&mut self, cx: &Cx, stmt: &sugared::StmtId) -> source::StmtId {
        match &cx[stmt] {
            sugared::Stmt::Given { test, body } => {
                cx.if_(self.expr(cx, test), self.stmt(cx, body), None)
            }
        }
    }
}

#[test]
fn a_delta_has_a_reader_and_a_printer() {
    assert!(apply(LowerGiven, "begin given true do write 1 end end").contains("if true then"));
}

#[test]
fn a_front_end_is_checked_and_fuzzed_on_the_standard_machines() {
    let chain = Chain::new(Parse::default()).then(LowerGiven);
    let front_end = FrontEnd::new("sugared", "sug", "am", chain).with_dialect(NOTATION);
    let compiler = Compiler::standard().with_front_end(front_end);
    let source = Source::new("a.sug", "begin given 1 < 2 do write 7 end end");
    let report = compiler.check(&source, "pm", "").unwrap();
    assert_eq!((report.blamed_pass(), &*report.behaviour().unwrap().output), (None, &b"7\n"[..]));
    compiler.fuzzer().language("sugared").on("am").seed(1).count(2).assert_agrees();
}
