//! What the code for a course machine must keep to.

use super::conclusion;
use crate::support::rungs;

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
fn a_routine_of_ums_runtime_takes_only_the_operands_that_it_knows() {
    let said =
        conclusion("a.sum", "scan x", "--input x", "select", "s/ortho +r1, 1( |$)/ortho r1, 0 /");
    assert!(said.contains("`runtime.get_number` is called without what it needs"), "{said}");
}

#[test]
fn a_load_from_pms_code_that_is_right_until_link() {
    let dump = "rungs-ir 1 language=csc488 target=pm chain=plain pass=select source=\"a\"
        PUSH runtime.bounds\n POP\n PUSH 9\n PRINTI\n HALT";
    let said = conclusion("a.ir", dump, "", "select", r"s/PUSH 9/PUSH 1\nLOAD/");
    assert!(said.ends_with("if its code lies at other addresses"), "{said}");
}
