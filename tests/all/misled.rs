//! Faults that would show only in a later pass's output, or not at all, must be blamed where they start.

use std::sync::atomic::{AtomicBool, Ordering};

use expect_test::expect;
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
fn a_lost_stack_check() {
    let (program, script) = ("{ proc p() { p() } p() }", "/JLT  1,runtime.stack/d");
    assert_eq!(
        conclusion("a.488", program, "--target tm", "select", script),
        "in its output, the stack runs over unchecked, and the run traps `memory`"
    );
}

#[test]
fn a_stack_that_swells_until_only_the_machine_cannot_hold_it() {
    let program = "{ proc p(n : integer) { if n > 0 then p(n - 1) fi } p(3) put 1 }";
    let slips = [("lower-while", "s/p.3./p(9000)/"), ("flatten", "s/1, size [0-9]+/1, size 9000/")];
    let said = slips.map(|(pass, script)| conclusion("a.488", program, "", pass, script));
    expect![[r#"
        in its output, the stack grows from 4 to 9001 open calls, which a later rung has no room for
        in its output, the stack grows from 48 to 36032 words, which a later rung has no room for"#]].assert_eq(&said.join("\n"));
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
fn a_register_that_is_not_free() {
    let program = "read a; read b; write a + b; write a";
    assert_eq!(
        conclusion("a.tny", program, "-O --input 1", "allocate", "s/r2/r5/g"),
        "its output is not valid: `$r5` is not free on this machine"
    );
}

#[test]
fn a_register_is_spoiled_even_by_a_call_that_does_nothing() {
    let program = "{ proc p() { }\np()\nput 7 }";
    let script = r"s/^( *)call p\(\)/$r1 := 7 &/; s/put_number.1\(7\)/put_number.1($r1)/";
    let said = conclusion("a.488", program, "--target tm -O", "allocate", script);
    assert!(said.starts_with("in its output, `$r1` was spoiled by the call at 2:1"), "{said}");
}

#[test]
fn a_frame_is_held_to_its_convention_even_where_the_chain_stops_early() {
    let (program, flags) = ("{ proc p() { } p() }", "--target tm --stop-after flatten");
    assert_eq!(
        conclusion("a.488", program, flags, "frame-layout", "s/1: reserved.*/1: var x/"),
        "its output is not valid: on this machine, the frame of `p` must reserve offset 1 for the return address"
    );
}

#[test]
fn two_temporaries_with_one_home() {
    let (program, flags) = ("read a; read b; write b; write a", "--target am -O");
    assert_eq!(
        conclusion("a.tny", program, flags, "propagate-copies", "s/2: var b/1: var b/"),
        "its output is not valid: `%a` and `%b` both have their home at offset 1"
    );
}

#[test]
fn a_load_from_the_home_of_a_temporary() {
    let (program, flags) = ("read a; write a; write a; write 0", "--target am -O --input 5");
    assert_eq!(
        conclusion("a.tny", program, flags, "trees", "s/write 0/write b[0:1]/"),
        "its output is not valid: `b` reaches the word that is kept for `%a`"
    );
}

#[test]
fn an_unset_operand_that_only_hoisting_brings_to_light() {
    let program = "{ proc p() { var x, n : integer  get n  x := n
        while n < 9 do exit when n > 0  put x * x  n := n + 1 end } p() }";
    assert_eq!(
        conclusion("a.488", program, "--target tm -O --input 1", "frame-layout", r"/x\[.*\] := /d"),
        "its output is not valid: on some path, `x` is used before it is set"
    );
}

#[test]
fn code_for_am_must_end_as_the_theorem_has_it() {
    let ending = |script| conclusion("a.epl", "in/out x; x := 1.", "--input 1", "select", script);
    assert_eq!(
        ending(r"s/JMP\(0\)/JMP(999)/"),
        "in its output, the run ends at address 999, and not at 0"
    );
    assert_eq!(
        ending(r"s/LIT\(1\);/LIT(7); &/"),
        "in its output, the run ends with 7 on the data stack"
    );
    assert_eq!(ending("s/RET/JMP(0)/"), "in its output, the run ends inside a call");
    rungs("check", "own.am", "1: LIT(1); 2: JMP(999);", "").expect(0);
}

#[test]
fn a_cell_of_acc_that_lies_outside_its_block() {
    let script = r"/^a:/{n;s/BLOCK,1/BLOCK,0/}";
    let said = conclusion(
        "a.imp",
        "a := 1; write a; z := 2; write z; a := 4; b := 3; write a",
        "",
        "select",
        script,
    );
    assert_eq!(said, "its output is not valid: `a` labels no block that has the cell 0");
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
fn a_range_of_any_width_is_checked_rightly() {
    let header = "rungs-ir 1 language=tiny target=T chain=C pass=subscripts source=\"a\"";
    for range in ["-2147483647..3", "-2147483648..2147483647", "-4..2147483647", "4..2"] {
        for (target, chain) in [("tm", "plain"), ("tm", "optimising"), ("um", "plain")] {
            let header = header.replace('T', target).replace('C', chain);
            let dump =
                format!("{header}\nbegin var x: integer read x write check(x in {range}) end");
            for input in ["3", "4", "-5", "-2147483648"] {
                rungs("check", "a.ir", &dump, input).expect(0);
            }
        }
    }
}

#[test]
fn fuzzing_finds_a_lost_stack_check() {
    let planted = "select=sed /JLT..1,runtime.stack/d";
    let arguments =
        ["fuzz", "--lang", "pl0", "--target", "tm", "--count", "100", "--insert-after", planted];
    let said = Folder::with(".keep", "").rungs_with(&arguments, "").expect(4).stdout;
    assert!(said.contains("the stack runs over unchecked"), "{said}");
}

#[test]
fn a_routine_of_ums_runtime_takes_only_the_operands_that_it_knows() {
    let said =
        conclusion("a.sum", "scan x", "--input x", "select", "s/ortho +r1, 1( |$)/ortho r1, 0 /");
    assert!(said.contains("`runtime.get_number` is called without what it needs"), "{said}");
}

#[test]
fn what_only_x86s_later_passes_would_show_is_blamed_where_it_starts() {
    const LOCALS: &str = "{ proc p() { var a, b : integer b := 1 put b } p() }";
    const TWICE: &str = "{ proc q(n : integer) { put n } proc p(n : integer) { q(n) } p(7) }";
    let slips = [
        ("{ var x : integer put 1 put 1 / x }", "select", "/je trap_divide/d"),
        ("{ var x, y : integer y := 1 put y }", "select", "s/zero 16/zero 8/"),
        (LOCALS, "select", "s/prelude .16/prelude $8/"),
        (
            TWICE,
            "select",
            r"/^p/,/callq/s/movq -8.%rbp., %rdi/movq $1, a; movq $1, b; movq $1, c; movq $1, d; addq a, b; addq c, d/",
        ),
        (
            LOCALS,
            "select",
            r"s/movq .1, (-8.%rbp.)/movq $1, %rax; movq \1, -16(%rbp); movq %rax, \1/",
        ),
    ];
    let said =
        slips.map(|(text, pass, script)| conclusion("a.488", text, "--target x86", pass, script));
    expect![[r#"
        in its output, `idivq divisor.1` makes the processor fault, which loses the output that is waiting
        in its output, `movq $1, main.frame+8(%rip)` reaches outside the program's data, to address 0x20001008
        its output is not valid: the prelude of `p.1` makes no slot at -16(%rbp)
        in its output, `print_int` uses a word that was never set
        in its output, `print_int` uses a word that was never set"#]].assert_eq(&said.join("\n"));
}

#[test]
fn a_draft_leaves_the_frame_and_the_runtimes_data_alone() {
    const PROGRAM: &str = "{ var x, y : integer proc p() { y := 0 } p() put y }";
    let slips = [
        r"s/^ *conclusion/movq $1, %rbp; &/",
        r"s/^ *conclusion/pushq $1; &/",
        r"s/movq .0, main.frame\+8/movq $0, main.frame-8/",
        r"s/movq main.frame\+8/movq main.frame-8/",
        r"s/movq .0, main.frame\+8/movq $0, main.frame+16/",
        r"s/^ *conclusion/movq 0(%rbp), a; &/",
        r"s/^ *conclusion/movq $0, -9(%rsp); &/",
        r"s/^ *conclusion/setl %al; &/;s/callq p/cmpq $0, $0; &/",
        r"s/^ *conclusion/movq $1, a; salq $1000, a; &/",
        r"s/prelude .0/prelude $1/",
        r"s/^ *.globl main/&; early: cmpq $1, $1/",
        r"s/^ *conclusion/inside: &/;s/callq exit/jmp inside/",
        r"s/^ *conclusion/&; inside: callq inside/",
        r"s/^ *conclusion/movl $1, a; &/",
    ];
    let said = slips.map(|script| conclusion("a.488", PROGRAM, "--target x86", "select", script));
    expect![[r#"
        its output is not valid: `movq $1, %rbp` changes %rbp, as only a prelude may
        in its output, at `conclusion`, %rsp is not where the prelude has left it
        in its output, `movq $0, main.frame-8(%rip)` reaches outside the program's data, to address 0x20000ff8
        in its output, `movq main.frame-8(%rip), t.1` reaches outside the program's data, to address 0x20000ff8
        in its output, `movq $0, main.frame+16(%rip)` reaches outside the program's data, to address 0x20001010
        its output is not valid: the prelude of `p.1` makes no slot at 0(%rbp)
        in its output, `movq $0, -9(%rsp)` reaches into two words
        in its output, `setl %al` tests flags that have no defined value
        its output is not valid: `salq $1000, a` cannot be encoded: its count must be an immediate of one byte, or `%cl`
        its output is not valid: the frame of `p.1` is not made of whole words
        its output is not valid: `cmpq $1, $1` cannot be encoded: its second operand cannot be an immediate
        its output is not valid: `jmp inside` leads into the middle of `p.1`
        its output is not valid: `callq inside` leads into the middle of `p.1`
        its output is not valid: `movl $1, a` sets only half of `a`"#]].assert_eq(&said.join("\n"));
}

#[test]
fn a_name_that_only_the_courses_runtime_has_is_not_links_fault() {
    let slips = ["s/read_int/_read_int/", "s/main/_main/", "$s/$/\\ncallq initialize/"];
    let said =
        slips.map(|it| conclusion("a.rkt", "(read)", "--input 1", "select-instructions", it));
    expect![[r#"
        its output is not valid: `link` has no `_read_int` to add
        its output is not valid: it must have a `main`, and no `_start`
        its output is not valid: `link` has no `initialize` to add"#]]
    .assert_eq(&said.join("\n"));
}

#[test]
fn a_load_from_pms_code_that_is_right_until_link() {
    let dump = "rungs-ir 1 language=csc488 target=pm chain=plain pass=select source=\"a\"
        PUSH runtime.bounds\n POP\n PUSH 9\n PRINTI\n HALT";
    let said = conclusion("a.ir", dump, "", "select", r"s/PUSH 9/PUSH 1\nLOAD/");
    assert!(said.ends_with("if its code lies at other addresses"), "{said}");
}

#[test]
fn an_object_must_get_its_room_even_if_nothing_comes_after_it() {
    let said =
        ["s/24, free/3, free/", "s/24, free/16, free/", "s/24, %rax/16, %rax/"].map(|script| {
            conclusion("a.rkt", "(vector-ref (vector 7 8) 0)", "", "select-instructions", script)
        });
    expect![[r#"
        in its output, `free_ptr` moves by 3 bytes
        in its output, `free_ptr` has moved by 16 bytes for an object of 24
        in its output, an allocation of 24 bytes has not made sure of its room"#]]
    .assert_eq(&said.join("\n"));
}

#[test]
fn a_frame_that_cannot_be_made_is_refused_though_it_is_never_called() {
    let (program, script) = ("{ proc p() { } put 1 }", "/^p/,/prelude/s/, .0/, $2147483647/");
    let said = conclusion("a.488", program, "--target x86", "select", script);
    assert!(said.ends_with("is too large to be made"), "{said}");
}

#[test]
fn a_lost_stack_check_on_x86_is_not_links_fault() {
    let dump =
        "rungs-ir 1 language=tiny target=x86 chain=plain pass=prelude-and-conclusion source=\"a\"
        main: subq $1000008, %rsp; cmpq %r15, %rsp; jbe trap_stack; callq main";
    assert_eq!(
        conclusion("a.ir", dump, "", "prelude-and-conclusion", "/jbe trap_stack/d"),
        "in its output, the stack runs over unchecked, and the run traps `memory`"
    );
}

#[test]
fn a_fault_that_waits_for_a_collection_is_blamed_where_it_starts() {
    const PAIR: &str = "(define (one) : Integer 1) (+ (one) (vector-ref (vector 0 (read)) 0))";
    const REFILLED: &str =
        "(let ([p (vector 7)]) (begin (vector-set! p 0 (* 0 (vector-ref p 0))) 1))";
    const ONE: &str = "(vector-ref (vector 7) 0)";
    let slips = [
        (ONE, "select-instructions", "/callq collect/d"),
        (ONE, "prelude-and-conclusion", "/movq .16, %rsi/d"),
        (ONE, "expose-allocation", "s/room. 16/room? 8/"),
        (PAIR, "explicate-control", "/vector-set! new.[0-9] 0 field/d"),
        (REFILLED, "explicate-control", "/vector-set! new.1 0 7/d"),
        (PAIR, "uniquify", "s/(one.1) : Word/\\1 : Pointer/"),
        (
            "(if (eq? (read) 1) 0 (vector-ref (vector 7) 0))",
            "shrink",
            "s/ 0 : Word/ 2147483647 : Word/",
        ),
        (
            "(let ([x (read)]) ((lambda: () : Integer (begin x 1))))",
            "convert-closures",
            "s/(self.[0-9]) 1/\\1 2/",
        ),
    ];
    let said =
        slips.map(|(text, pass, script)| conclusion("a.rkt", text, "--input 1", pass, script));
    expect![[r#"
        in its output, `movq $3, 0(^new.1)` reaches outside the heap, to address 0x400240000000, if the heap is always full, as under `--heap 0`
        in its output, `collect` uses a word that was never set, if the heap is always full, as under `--heap 0`
        its output behaves differently from its input
        its output behaves differently from its input
        its output behaves differently from its input
        its output behaves differently from its input
        its output is not valid: this has 2147483647 fields before it, but may have 49
        its output behaves differently from its input"#]].assert_eq(&said.join("\n"));
}

#[test]
fn an_answer_that_depends_on_where_the_code_lies() {
    // Before `link`, `main` is the first instruction, and the low bits of its address are 0.
    let script = r"s/movq .0, %rax/leaq main(%rip), %rax; andq $4095, %rax/";
    assert_eq!(
        conclusion("a.rkt", "0", "", "prelude-and-conclusion", script),
        "in its output, a run prints \"1360\\n\" and halts, if its code lies at other addresses"
    );
}

#[test]
fn a_wrong_kind_is_blamed_even_where_no_run_meets_it() {
    const PAIR: &str = "(let ([p (vector 1 (vector 2))]) (begin (vector-set! p 0 3) 0))";
    const CHOICE: &str = "(vector-length (vector (if (eq? (read) 0) 77 2)))";
    const TAIL: &str = "(define (f) : Integer (if (eq? (read) 0) (f) 1))
        (define (g) : Integer (f)) (+ (g) 1)";
    let slips = [
        (PAIR, "type-check", "s/p 0 3/p 1 3/"),
        (CHOICE, "shrink", "s/77/(vector)/"),
        ("((lambda: ([x : Integer]) : Integer x) 1)", "shrink", "s/x : Word/x : Pointer/"),
        (TAIL, "shrink", "/define .g/p"),
        (PAIR, "expose-allocation", "s/collect 16/collect 2147483647/"),
    ];
    let said =
        slips.map(|(text, pass, script)| conclusion("a.rkt", text, "--input 1", pass, script));
    expect![[r#"
        its output behaves differently from its input
        its output is not valid: one arm of this gives a `Word`, and another a `Pointer`
        its output behaves differently from its input
        its output is not valid: `g` is declared twice
        its output is not valid: this has 2147483647 bytes, but may have 16777216"#]]
    .assert_eq(&said.join("\n"));

    let harmless = "type-check=sed -E '/define .g/s/Word/Pointer/'";
    let arguments = ["check", "a.rkt", "-O", "--input", "1", "--insert-after", harmless];
    Folder::with("a.rkt", TAIL).rungs_with(&arguments, "").expect(0);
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
