//! What x86's back end takes for granted.

use expect_test::expect;

use super::conclusion;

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
fn a_frame_that_cannot_be_made_is_refused_though_it_is_never_called() {
    let (program, script) = ("{ proc p() { } put 1 }", "/^p/,/prelude/s/, .0/, $2147483647/");
    let said = conclusion("a.488", program, "--target x86", "select", script);
    assert!(said.ends_with("is too large to be made"), "{said}");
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
