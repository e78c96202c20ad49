//! A stack that is full, or that runs over.

use expect_test::expect;

use super::conclusion;
use crate::support::Folder;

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
fn fuzzing_finds_a_lost_stack_check() {
    let planted = "select=sed /JLT..1,runtime.stack/d";
    let arguments =
        ["fuzz", "--lang", "pl0", "--target", "tm", "--count", "100", "--insert-after", planted];
    let said = Folder::with(".keep", "").rungs_with(&arguments, "").expect(4).stdout;
    assert!(said.contains("the stack runs over unchecked"), "{said}");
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
