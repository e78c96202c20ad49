//! What `-O` does to each machine's own code.

use rungs::Pass;
use rungs::targets::{acc, am, pm, um};
use rungs::testing::{apply, expect};

/// What a pass makes of some code, on one line.
fn after(pass: impl Pass, code: &str) -> String {
    let lines: Vec<String> = apply(pass, code)
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    lines.join(" | ")
}

#[test]
fn um_keeps_an_address_until_its_register_changes() {
    let code = "
        ortho r3, 4; add r3, r3, r7; amend r6, r3, r1
        ortho r3, 4; add r3, r3, r7; index r1, r6, r3
        ortho r3, 4; index r2, r6, r3
        ortho r3, 4; amend r6, r3, r1";
    expect!["ortho r3, 4 | add r3, r3, r7 | amend r6, r3, r1 | ortho r3, 4 | index r2, r6, r3 | amend r6, r3, r1"].assert_eq(&after(um::PEEPHOLE, code));
}

#[test]
fn am_turns_a_test_round_to_save_a_jump() {
    let code = "top: LOAD(0,1); LIT(0); EQ; JFALSE(over); JMP(top); over: RET;";
    expect!["top: | LOAD(0,1); | JFALSE(top); | over: | RET;"]
        .assert_eq(&after(am::PEEPHOLE, code));
}

#[test]
fn am_copies_the_end_of_a_loop() {
    let code = "top: JMP(join); other: READ; WRITE; join: LOAD(0,1); JFALSE(top); RET;";
    expect!["top: | LOAD(0,1); | JFALSE(top); | JMP(after.1); | other: | READ; | WRITE; | join: | LOAD(0,1); | JFALSE(top); | after.1: | RET;"].assert_eq(&after(am::CopyTails, code));
}

#[test]
fn pm_moves_a_bound_unless_it_is_the_largest() {
    let code = "PUSH 9\nSWAP\nLT\n%NOT\nPUSH 32767\nSWAP\nLT\n%NOT\n%NOT\n%NOT\n";
    expect!["PUSH 10 | LT | PUSH 32767 | SWAP | LT | %NOT"].assert_eq(&after(pm::PEEPHOLE, code));
}

#[test]
fn acc_loads_again_only_where_a_jump_may_arrive() {
    let code =
        "STORE,x; LOAD,x; SUBC,0; top: LOAD,x; JUMPEQ,over; JUMP,top; over: HALT,0; x: BLOCK,1;";
    expect!["STORE,x; | top: | LOAD,x; | JUMPNE,top; | over: | HALT,0; | x: | BLOCK,1;"]
        .assert_eq(&after(acc::PEEPHOLE, code));
}
