//! Faults that would show only in a later pass's output, or not at all, must be blamed where they start.
//! Those here can occur on any rung.

mod heap;
mod machines;
mod stack;
mod storage;
mod x86;

use std::sync::atomic::{AtomicBool, Ordering};

use rungs::Variant;
use rungs::ir::numeric;
use rungs::passes::optimise::Optimisation;
use rungs::passes::quads::Jump;
use rungs::prelude::*;

use crate::support::{Folder, rungs};

/// What `check` says of a program after `sed` has edited the output of the pass `after`.
#[track_caller]
fn conclusion(file: &str, program: &str, flags: &str, after: &str, script: &str) -> String {
    let planted = format!("{after}=sed -E '{script}'");
    let mut arguments = vec!["check", file, "--insert-after", &planted];
    arguments.extend(flags.split_whitespace());
    let ran = Folder::with(file, program).rungs_with(&arguments, "").expect(4);
    let line = ran.stdout.lines().find_map(|line| line.strip_prefix("`external` is wrong: "));
    line.unwrap_or_else(|| panic!("{}", ran.stdout)).to_owned()
}

const FLAG: &str = "{ proc p() { var ok : boolean\nok := true\nif ok then put 1 fi } p() }";

#[test]
fn a_word_that_was_never_set_is_named() {
    assert_eq!(
        conclusion("a.488", FLAG, "--target tm", "flatten", "/ok.* := /d"),
        "in its output, `ok` was never set, and is tested at 3:4"
    );
    assert_eq!(
        conclusion("a.488", FLAG, "--target tm -O", "three-address", "/%ok := /d"),
        "in its output, `%ok` was never set, and is tested at 3:4"
    );
}

#[test]
fn a_dump_that_uses_an_unset_word_is_the_users_and_a_copy_is_harmless() {
    let dump = |last: &str| {
        let header =
            "rungs-ir 1 language=tiny target=tm chain=optimising pass=temporaries source=\"a\"";
        format!(
            "{header}\nproc main frame at level 0, size 0, zeroed\na: %y := %x\n{last} return end"
        )
    };
    assert_eq!(rungs("check", "a.ir", dump("write 1"), "").status, 0);
    for verb in ["check", "run --stop-after temporaries"] {
        let said = rungs(verb, "a.ir", dump("write %y"), "").expect(1).stderr;
        assert!(
            said.starts_with("error[stuck]: `%x` was never set, and is printed at 4:1"),
            "{said}"
        );
    }
}

#[test]
fn a_number_that_grows_without_end_spends_the_budget() {
    for step in ["x * 99999999999999999999", "x * x"] {
        let program = format!("x := 2; n := 1; while n > 0 do (x := {step}; n := 0)");
        let said = conclusion("a.imp", &program, "", "lower-while", "s/> 0/>= 0/");
        assert_eq!(said, "its output runs on and on, though its input ends");
    }
}

#[test]
fn a_refusal_of_a_valid_source_is_the_fault_of_the_pass_before() {
    assert_eq!(
        conclusion("a.tny", "write 2 + 1", "", "resolve", "s/[+] 1/+ true/"),
        "`typecheck` refuses its output, though the source is valid: expected an integer, found a truth value"
    );
    let said = conclusion("a.tny", "write 2", "", "flatten", r#"s/write 2/put_text "2\\n"/"#);
    assert!(said.starts_with("`select` refuses its output"), "{said}");
    let innocent = ["check", "a.488", "--insert-after", "resolve=cat"];
    Folder::with("a.488", "{ put 1 + true }").rungs_with(&innocent, "").expect(1);
}

#[test]
fn a_type_that_is_lost_after_the_checks() {
    assert_eq!(
        conclusion("a.tny", "if 1 < 2 then write 3 end", "", "lower-while", "s/1 < 2/1/"),
        "its output is not valid: expected a truth value, found an integer"
    );
}

#[test]
fn a_truth_value_that_is_neither_0_nor_1() {
    let program = "in/out x; if x > 0 or x < 9 then x := 5.";
    let said = conclusion("a.epl", program, "--target pm --input 1", "booleans", "s/x > 0/x + 1/");
    assert!(said.ends_with("is 2, and not 0 or 1"), "{said}");
}

#[test]
fn a_branch_of_three_address_code_must_compare() {
    let wrong = Optimisation::new("planted", "", |routine, _| {
        for block in &mut routine.blocks {
            if let Jump::Branch(_, op @ Op::Ne, ..) = &mut block.end {
                *op = Op::Add;
            }
        }
    });
    let compiler = Compiler::standard()
        .edit_optimising(|chain| chain.insert_after("dead-code", wrong.clone()))
        .unwrap();
    let route = compiler
        .front_end("imp")
        .unwrap()
        .route_to(compiler.target("tm").unwrap(), Variant::Optimising);
    let report = route
        .unwrap()
        .check(&Source::new("", "read x; if x <> 0 then write 1 else write 2"), "1")
        .unwrap();
    let (stage, fault) = report.blamed().unwrap();
    assert_eq!(stage.pass.name(), "planted");
    assert_eq!(
        fault.to_string(),
        "its output is not valid: a branch must compare, and `+` does not"
    );
}

#[test]
fn a_pass_of_ones_own_ladder_is_never_given_an_invalid_program() {
    static IS_REACHED: AtomicBool = AtomicBool::new(false);

    #[derive(Clone)]
    struct Spoil;
    #[pass("spoil", numeric => numeric)]
    impl Spoil {
        fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
            match &cx[stmt] {
                numeric::Stmt::Write { .. } => cx.exit(),
            }
        }
    }

    #[derive(Clone)]
    struct Trusting;
    #[pass("trusting", numeric => numeric)]
    impl Trusting {
        fn program(&mut self, cx: &Cx, program: &numeric::ProgramId) -> numeric::ProgramId {
            IS_REACHED.store(true, Ordering::Relaxed);
            match &cx[program] {}
        }
    }

    let chain = Chain::new(Parse::<numeric::Tree>::default()).then(Spoil).then(Trusting);
    let route = Ladder::new("own", "own", Word::Unbounded, chain).route(Variant::Plain).unwrap();
    let report = route.check(&Source::new("a.own", "begin write 1 end"), "").unwrap();
    assert_eq!(report.blamed_pass(), Some("spoil"));
    assert!(!IS_REACHED.load(Ordering::Relaxed));
}
