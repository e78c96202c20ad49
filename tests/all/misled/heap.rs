//! L_lambda's allocations, and the kinds that its collector goes by.

use expect_test::expect;

use super::conclusion;
use crate::support::Folder;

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
