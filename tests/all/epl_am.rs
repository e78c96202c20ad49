//! EPL and AM.

use expect_test::expect;

use crate::support::{output, refusal, rungs};

const FACTORIAL: &str = "\
in/out x;
var y;
proc F;
  if x > 1 then
    y := y * x;
    x := x - 1;
    F()
  y := 1;
  F();
  x := y.";

#[test]
fn the_textbook_gives_the_printed_listing() {
    expect![[r#"
        * rungs: in/out 1
        1 : CALL(17,0,1);
        2 : JMP(0);
        3 : LOAD(2,1);
        4 : LIT(1);
        5 : GT;
        6 : JFALSE(16);
        7 : LOAD(1,1);
        8 : LOAD(2,1);
        9 : MULT;
        10 : STORE(1,1);
        11 : LOAD(2,1);
        12 : LIT(1);
        13 : SUB;
        14 : STORE(2,1);
        15 : CALL(3,1,0);
        16 : RET;
        17 : LIT(1);
        18 : STORE(0,1);
        19 : CALL(3,0,0);
        20 : LOAD(0,1);
        21 : STORE(1,1);
        22 : RET;
    "#]]
    .assert_eq(&rungs("build --textbook -o -", "a.epl", FACTORIAL, "").stdout);
}

#[test]
fn the_trace_is_the_lectures() {
    expect![[r#"
        1 | eps | 0 : 0 : 0 : 2
        17 | eps | 4 : 3 : 2 : 0 : 0 : 0 : 0 : 2
        18 | 1 | 4 : 3 : 2 : 0 : 0 : 0 : 0 : 2
        19 | eps | 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        3 | eps | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        4 | 2 | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        5 | 2 : 1 | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        6 | 1 | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        7 | eps | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        8 | 1 | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        9 | 1 : 2 | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        10 | 2 | 3 : 2 : 20 : 4 : 3 : 2 : 1 : 0 : 0 : 0 : 2
        11 | eps | 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 2
        12 | 2 | 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 2
        13 | 2 : 1 | 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 2
        14 | 1 | 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 2
        15 | eps | 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        3 | eps | 6 : 2 : 16 : 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        4 | 1 | 6 : 2 : 16 : 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        5 | 1 : 1 | 6 : 2 : 16 : 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        6 | 0 | 6 : 2 : 16 : 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        16 | eps | 6 : 2 : 16 : 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        16 | eps | 3 : 2 : 20 : 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        20 | eps | 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        21 | 2 | 4 : 3 : 2 : 2 : 0 : 0 : 0 : 1
        22 | eps | 4 : 3 : 2 : 2 : 0 : 0 : 0 : 2
        2 | eps | 0 : 0 : 0 : 2
        0 | eps | 0 : 0 : 0 : 2
    "#]]
    .assert_eq(&rungs("run --trace", "a.epl", FACTORIAL, "2").stderr.replace('\t', " | "));
}

#[test]
fn integers_are_unbounded() {
    assert_eq!(rungs("run", "a.epl", FACTORIAL, "25").stdout, "15511210043330985984000000\n");
}

#[test]
fn else_joins_the_nearest_if_that_is_no_deeper() {
    let program = |indent: &str| {
        format!("in/out x;\nif x > 0 then\n  if x > 5 then x := 1\n{indent}else x := 2.")
    };
    assert_eq!(output("a.epl", &program("  "), "3"), "2\n");
    assert_eq!(output("a.epl", &program(""), "3"), "3\n");
}

#[test]
fn a_body_on_its_keywords_line_is_one_command_and_misleading_layout_gets_a_warning() {
    let ran = rungs("run", "a.epl", "in/out x;\nif x > 0 then x := 1;\n              x := 2.", "0");
    assert_eq!(ran.stdout, "2\n");
    expect![[r#"
        warning[layout]: this command is indented as if it were inside one that has ended
         --> a.epl:3:15
          |
        2 | if x > 0 then x := 1;
          | ------------- it is not part of this
        3 |               x := 2.
          |               ^^^^^^
          |
          = help: brackets say which commands belong together: `[ C1; C2 ]`
    "#]]
    .assert_eq(&ran.stderr);
}

#[test]
fn layout_that_is_unclear_is_refused() {
    for program in
        ["in/out x;\nwhile x > 0 do\nx := 0.", "in/out x;\n    while x > 0 do\n\tx := 0."]
    {
        let message = refusal("a.epl", program);
        assert!(message.contains("error[layout]") && message.contains("brackets"), "{message}");
    }
}

#[test]
fn procedures_see_their_siblings_and_and_is_strict() {
    let program =
        "in/out x; const c = -2; proc A; B(); proc B; x := x * c; if x = 0 or 4 / x > 1 then A().";
    assert_eq!(output("a.epl", program, "2"), "-4\n");
    assert_eq!(rungs("run", "a.epl", program, "0").expect(3).error(), Some("divide"));
}

#[test]
fn every_mistake_with_a_name_is_reported_in_one_run() {
    let program =
        "in/out total, total;\nconst c := 1;\nproc P; totl := 1;\n[c := 2; total(); P := 3].";
    expect![[r#"
        error[name]: `total` is declared twice
         --> a.epl:1:15
          |
        1 | in/out total, total;
          |        -----  ^^^^^
          |        |
          |        first declared here
        error[name]: `totl` is not declared
         --> a.epl:3:9
          |
        3 | proc P; totl := 1;
          |         ^^^^
          |
          = help: did you mean `total`?
        error[name]: `c` is a constant, which can stand only for a number
         --> a.epl:4:2
          |
        2 | const c := 1;
          |       ------ declared here
        3 | proc P; totl := 1;
        4 | [c := 2; total(); P := 3].
          |  ^
        error[type]: `total` is a variable, not a routine
         --> a.epl:4:10
          |
        1 | in/out total, total;
          |               ----- declared here
        ...
        4 | [c := 2; total(); P := 3].
          |          ^^^^^^^
        error[type]: `P` is a routine, not a variable
         --> a.epl:4:19
          |
        3 | proc P; totl := 1;
          | ------- declared here
        4 | [c := 2; total(); P := 3].
          |                   ^
    "#]]
    .assert_eq(&refusal("a.epl", program));
}

#[test]
fn runaway_recursion_traps_on_every_rung() {
    let (program, input) = ("in/out x; proc P; P(); P().", "0");
    assert_eq!(rungs("run", "a.epl", program, input).expect(3).error(), Some("stack"));
    rungs("check --target tm", "a.epl", program, input).expect(0);
}

#[test]
fn code_without_a_note_has_the_whole_input_as_its_frame() {
    let code = "LOAD(0,1); LOAD(0,2); MUL; STORE(0,2)\n* any address outside stops it\n5: JMP(99);";
    assert_eq!(rungs("run", "a.am", code, "6 7").expect(0).stdout, "6\n42\n");
}

#[test]
fn code_that_misuses_a_stack_traps() {
    for code in ["ADD;", "LOAD(0,9);", "LOAD(2000000000,-9);", "LIT(9); STORE(0,-1); RET;"] {
        assert_eq!(rungs("run", "a.am", code, "").expect(3).error(), Some("memory"));
    }
}
