//! Wrong passes are planted in the standard chain, and each must be named.

use rungs::check::{Fault, Verdict};
use rungs::ir::{chained, framed, numeric, source};
use rungs::machines::Code;
use rungs::machines::tm::{self, Address, MemoryOp};
use rungs::prelude::*;
use rungs::{AnyChain, Word};

const PROGRAM: &str = "
in/out n;
var total, last;
proc Sum;
  var a, b, c;
  proc Add; total := total + a - b
  while n > 0 do
    a := n * n; b := n; Add(); n := n - 1
[Sum(); last := 1; n := total].";

/// The fault for which `planted`, put after the pass `after` on tm, is blamed.
fn fault(after: &str, planted: impl Into<AnyChain>) -> Fault {
    let planted = planted.into();
    let compiler =
        Compiler::standard().edit_target("tm", |chain| chain.insert_after(after, planted.clone()));
    let report = compiler.unwrap().check(&Source::new("a.epl", PROGRAM), "tm", "4").unwrap();
    assert_eq!((report.verdict(), report.blamed_pass()), (Verdict::Differ, Some("planted")));
    report.blamed().unwrap().1.clone()
}

#[test]
fn overlapping_slots() {
    #[derive(Clone)]
    struct Overlap;
    #[pass("planted", framed => framed)]
    impl Overlap {
        fn place(&mut self, cx: &Cx, place: &framed::PlaceId) -> framed::PlaceId {
            match &cx[place] {
                framed::Place::Variable { name, level, offset } if name.as_str() == "last" => {
                    cx.variable(name, *level, offset - 1)
                }
            }
        }
    }
    assert_eq!(fault("frame-layout", Overlap), Fault::Differs);
}

#[test]
fn a_static_link_one_level_off() {
    #[derive(Clone)]
    struct OneTooFar;
    #[pass("planted", chained => chained)]
    impl OneTooFar {
        fn stmt(&mut self, cx: &Cx, stmt: &chained::StmtId) -> chained::StmtId {
            match &cx[stmt] {
                chained::Stmt::Call { links, name, .. } if name.as_str() == "Add" => {
                    cx.call(links + 1, name, [])
                }
            }
        }
    }
    let Fault::Invalid(error) = fault("static-links", OneTooFar) else { panic!() };
    assert_eq!(
        error.to_string(),
        "8:25: error[invalid]: the static link for `Add` is 0 away, not 1"
    );
}

#[test]
fn a_jump_patched_one_off() {
    #[derive(Clone)]
    struct OneOff;
    impl Pass for OneOff {
        type Input = Code<tm::Instruction>;
        type Output = Code<tm::Instruction>;
        fn name(&self) -> &str {
            "planted"
        }
        fn summary(&self) -> &str {
            ""
        }
        fn run(&mut self, code: &Self::Input, _: &Context) -> Result<Self::Output, Diagnostic> {
            let mut code = code.clone();
            for (_, entry) in &mut code.entries {
                if let tm::Instruction::Memory(MemoryOp::Jeq, _, Address::Based(distance, _)) =
                    &mut entry.instruction
                {
                    *distance += 1;
                }
            }
            Ok(code)
        }
    }
    assert_eq!(fault("backpatch", OneOff), Fault::Differs);
}

#[test]
fn swapped_operands() {
    #[derive(Clone)]
    struct Swap;
    #[pass("planted", numeric => numeric)]
    impl Swap {
        fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
            match &cx[expr] {
                numeric::Expr::Binary { left, op: Op::Sub, right } => {
                    cx.binary(self.expr(cx, right), Op::Sub, self.expr(cx, left))
                }
            }
        }
    }
    assert_eq!(fault("booleans", Swap), Fault::Differs);
}

#[test]
fn an_endless_loop() {
    #[derive(Clone)]
    struct NoExit;
    #[pass("planted", numeric => numeric)]
    impl NoExit {
        fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
            match &cx[stmt] {
                numeric::Stmt::ExitUnless { .. } => cx.seq([]),
            }
        }
    }
    assert_eq!(fault("booleans", NoExit), Fault::Endless);
}

#[test]
fn a_panic_such_as_for_a_child_that_was_not_translated() {
    #[derive(Clone)]
    struct Lazy;
    #[pass("planted", numeric => numeric)]
    impl Lazy {
        fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
            match &cx[stmt] {
                numeric::Stmt::Forever { body } => cx.forever(*body),
            }
        }
    }
    let Fault::Panics(message) = fault("booleans", Lazy) else { panic!() };
    assert!(message.contains("translate it first (at tests/all/blame.rs:"), "{message}");
}

#[test]
fn a_pass_that_breaks_a_program_before_it_is_checked() {
    #[derive(Clone)]
    struct Forgetful;
    #[pass("planted", source => source)]
    impl Forgetful {
        fn block(&mut self, cx: &Cx, block: &source::BlockId) -> source::BlockId {
            cx.block([], self.stmt(cx, &cx[block].body))
        }
    }
    let front = FrontEnd::new(
        "epl",
        "epl",
        "am",
        Chain::new(rungs::passes::front::epl::Parse).then(Forgetful),
    );
    let report =
        Compiler::standard().with_front_end(front).check(&Source::new("a.epl", PROGRAM), "am", "");
    assert_eq!(report.unwrap().blamed_pass(), Some("planted"));
}

#[test]
fn a_pass_can_keep_state_and_report_several_errors() {
    #[derive(Clone)]
    struct TwoNumbersAtMost(usize);
    #[pass("thrift", source => source)]
    impl TwoNumbersAtMost {
        fn expr(&mut self, cx: &Cx, expr: &source::ExprId) -> source::ExprId {
            self.0 += 1;
            if self.0 > 2 {
                cx.error("thrift", "one too many");
            }
            match &cx[expr] {}
        }
    }
    let tree =
        source::Tree::read(&Source::new("", "begin write 1 write 2 write 3 write 4 end")).unwrap();
    let context = Context::new(Word::Unbounded);
    TwoNumbersAtMost(0).run(&tree, &context).unwrap();
    let columns: Vec<_> =
        context.take_diagnostics().iter().map(|error| error.span.start.column).collect();
    assert_eq!(columns, [29, 37]);
}

#[test]
fn an_edit_that_does_not_fit_names_both_irs() {
    let misfit = Compiler::standard().edit(|chain| chain.remove("lower-while")).err().unwrap();
    assert!(
        misfit.message.ends_with("gives `typed`, but `lower-repeat` takes `unwhiled`"),
        "{misfit}"
    );
}
