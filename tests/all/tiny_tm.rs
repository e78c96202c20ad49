//! TINY and TM.

use expect_test::expect;

use crate::support::{Folder, output, refusal, rungs};

const FACTORIAL: &str = "read x; if 0 < x then fact := 1;
    repeat fact := fact * x; x := x - 1 until x = 0; write fact end";

#[test]
fn the_textbook_gives_the_printed_listing_in_the_originals_order() {
    let listing = rungs("build --textbook -o -", "a.tny", FACTORIAL, "").stdout;
    let framed: String = listing.lines().map(|line| format!("|{line}|\n")).collect();
    expect![[r#"
        |  0:     LD  6,0(0) |
        |  1:     ST  0,0(0) |
        |  2:     IN  0,0,0 |
        |  3:     ST  0,0(5) |
        |  4:    LDC  0,0(0) |
        |  5:     ST  0,0(6) |
        |  6:     LD  0,0(5) |
        |  7:     LD  1,0(6) |
        |  8:    SUB  0,1,0 |
        |  9:    JLT  0,2(7) |
        | 10:    LDC  0,0(0) |
        | 11:    LDA  7,1(7) |
        | 12:    LDC  0,1(0) |
        | 14:    LDC  0,1(0) |
        | 15:     ST  0,1(5) |
        | 16:     LD  0,1(5) |
        | 17:     ST  0,0(6) |
        | 18:     LD  0,0(5) |
        | 19:     LD  1,0(6) |
        | 20:    MUL  0,1,0 |
        | 21:     ST  0,1(5) |
        | 22:     LD  0,0(5) |
        | 23:     ST  0,0(6) |
        | 24:    LDC  0,1(0) |
        | 25:     LD  1,0(6) |
        | 26:    SUB  0,1,0 |
        | 27:     ST  0,0(5) |
        | 28:     LD  0,0(5) |
        | 29:     ST  0,0(6) |
        | 30:    LDC  0,0(0) |
        | 31:     LD  1,0(6) |
        | 32:    SUB  0,1,0 |
        | 33:    JEQ  0,2(7) |
        | 34:    LDC  0,0(0) |
        | 35:    LDA  7,1(7) |
        | 36:    LDC  0,1(0) |
        | 37:    JEQ  0,-22(7) |
        | 38:     LD  0,1(5) |
        | 39:    OUT  0,0,0 |
        | 13:    JEQ  0,27(7) |
        | 40:    LDA  7,0(7) |
        | 41:   HALT  0,0,0 |
    "#]]
    .assert_eq(&framed);
}

#[test]
fn the_textbooks_comparison_is_blamed_when_it_overflows() {
    let program = "read x; if x < 1 then write 1 else write 0 end";
    assert_eq!(rungs("run", "a.tny", program, "-2147483648").stdout, "1\n");
    let report = rungs("check --textbook", "a.tny", program, "-2147483648").expect(4).stdout;
    expect![[r#"
        `compare-by-subtraction` is wrong: its output behaves differently from its input

          before `compare-by-subtraction` the program prints "1\n" at line 1 of its output, and halts
          after  `compare-by-subtraction` the program prints "0\n" at line 1 of its output, and halts

        the input of `compare-by-subtraction`, for tm:
            begin                                           @1:1
              var x: integer                                @1:6
              read x                                        @1:1
              if x < 1 then                                 @1:9
                write 1                                     @1:23
              else
                write 0                                     @1:36
              end
            end

        the output of `compare-by-subtraction`, for tm:
            begin                                           @1:1
              var x: integer                                @1:6
              read x                                        @1:1
              if x - 1 < 0 then                             @1:9
                write 1                                     @1:23
              else
                write 0                                     @1:36
              end
            end
    "#]].assert_eq(report.split_once("\n\n").unwrap().1);
}

#[test]
fn comparisons_are_true_to_the_values_at_the_ends_of_the_word() {
    let ends = [i32::MIN, -1, 0, 1, i32::MAX];
    let pairs = || ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b)));
    let input: String = pairs().map(|(a, b)| format!("{a} {b} ")).collect();
    let wanted: String = pairs().map(|(a, b)| format!("{}\n", i32::from(a < b))).collect();
    let program =
        "repeat read a; read b; if a < b then write 1 else write 0 end; n := n + 1 until n = 25";
    assert_eq!(rungs("run", "a.tny", program, &input).stdout, wanted);
}

#[test]
fn a_literal_that_wraps_gets_a_warning() {
    let ran = rungs("run", "a.tny", "write 4294967297", "").expect(0);
    assert_eq!(ran.stdout, "1\n");
    assert!(ran.stderr.starts_with("warning[overflow]"), "{}", ran.stderr);
}

#[test]
fn tokens_need_no_space_and_a_comment_may_run_to_the_end() {
    assert_eq!(output("a.tny", "IF:=2;if 1<2then write7;write(IF)end{ oops", ""), "7\n2\n");
}

#[test]
fn every_type_error_is_reported_in_one_run() {
    expect![[r#"
        error[type]: expected a truth value, found an integer
         --> a.tny:1:4
          |
        1 | if 1 then write 1 < 2 end;
          |    ^
        error[type]: expected an integer, found a truth value
         --> a.tny:1:17
          |
        1 | if 1 then write 1 < 2 end;
          |                 ^^^^^
        error[type]: `=` compares integers, not truth values
         --> a.tny:2:4
          |
        2 | if (1 = 1) = (2 = 2) then x := 1 end
          |    ^^^^^^^^^^^^^^^^^
    "#]]
    .assert_eq(&refusal(
        "a.tny",
        "if 1 then write 1 < 2 end;\nif (1 = 1) = (2 = 2) then x := 1 end",
    ));
}

#[test]
fn the_usual_mistakes_get_their_own_advice() {
    let mistakes = [
        "write 1;",
        "x = 1",
        "while x do y := 1 end",
        "write -1",
        "if a > b then x := 1 end",
        "x1 := 2",
        "write “1”",
    ];
    let told = mistakes.map(|text| {
        let message = refusal("a.tny", text);
        message
            .lines()
            .filter(|line| !line.contains('|') && !line.contains("-->"))
            .collect::<Vec<_>>()
            .join("\n")
    });
    expect![[r#"
        error[syntax]: expected a statement, found the end of the file
          = help: `;` stands between statements, so the last has none; remove the `;` before this
        error[syntax]: expected `:=`, found `=`
          = help: an assignment is written `:=`
        error[syntax]: expected `:=`, found `x`
          = help: TINY's only loop is `repeat … until …`
        error[syntax]: expected an expression, found `-`
          = help: TINY has no unary minus; write `0 - x`
        error[syntax]: expected `then` or an operator, found `>`
          = help: TINY compares only with `<` and `=`
        error[syntax]: expected `:=`, found `1`
          = help: a name holds only letters
        error[syntax]: expected an expression, found the character `“`
          = help: `“` (U+201C) is a curly quote
                  TINY has no text, only numbers"#]]
    .assert_eq(&told.join("\n"));
}

#[test]
fn the_loader_takes_what_the_original_takes() {
    let file = "* any order\n2: OUT 1,0,0 no mark needed\n 0 : LDC 1,2+3 - 1,0\n1:LDA 1,--5(1\n3: OUT 0,0,0\n3: HALTED 0,0,0";
    assert_eq!(rungs("run", "a.tm", file, "").expect(0).stdout, "9\n");
}

#[test]
fn the_loader_refuses_the_rest_with_a_position() {
    for file in [
        "0: HALT",
        "0: ADD 1,2(3)",
        "0: LD 8,0(0)",
        "1024: HALT 0,0,0",
        "-1: HALT 0,0,0",
        "0: JEQ 0,there",
    ] {
        assert!(refusal("a.tm", file).contains("a.tm:1:"), "{file}");
    }
}

#[test]
fn the_machine_faults_at_the_edge_of_each_memory() {
    for (file, trap) in [
        ("0: LD 0,1024(0)", "memory"),
        ("0: LDC 7,1024(0)", "instruction"),
        ("0: DIV 0,0,0", "divide"),
        ("* rungs: trap bounds\n0: HALT 0,0,0", "bounds"),
    ] {
        assert_eq!(rungs("run", "a.tm", file, "").expect(3).error(), Some(trap));
    }
    rungs("run --memory 2000", "a.tm", "0: LD 0,1024(0)", "").expect(0);
}

#[test]
fn a_program_that_outgrows_the_original_asks_for_more_memory() {
    let built = rungs("build -o -", "a.tny", "x := x + 1;".repeat(200) + "write x", "").expect(0);
    assert!(built.stderr.contains("needs 1205 instructions"), "{}", built.stderr);
    assert_eq!(rungs("run", "a.tm", built.stdout, "").expect(0).stdout, "200\n");
}

#[test]
fn the_tracing_comments_follow_the_constructs() {
    let program = "read x; if 0 < x then repeat x := x - 1 until x = 0 else write 2 end";
    let listing = rungs("build --textbook --trace-code -o -", "a.tny", program, "").stdout;
    expect![[r#"
        * Standard prelude:
          0:     LD  6,0(0)   load maxaddress from location 0
          1:     ST  0,0(0)   clear location 0
        * End of standard prelude.
          2:     IN  0,0,0   read integer value
          3:     ST  0,0(5)   read: store value
        * -> if
        * -> Op
        * -> Const
          4:    LDC  0,0(0)   load const
        * <- Const
          5:     ST  0,0(6)   op: push left
        * -> Id
          6:     LD  0,0(5)   load id value
        * <- Id
          7:     LD  1,0(6)   op: load left
          8:    SUB  0,1,0   op <
          9:    JLT  0,2(7)   br if true
         10:    LDC  0,0(0)   false case
         11:    LDA  7,1(7)   unconditional jmp
         12:    LDC  0,1(0)   true case
        * <- Op
        * if: jump to else belongs here
        * -> repeat
        * repeat: jump after body comes back here
        * -> assign
        * -> Op
        * -> Id
         14:     LD  0,0(5)   load id value
        * <- Id
         15:     ST  0,0(6)   op: push left
        * -> Const
         16:    LDC  0,1(0)   load const
        * <- Const
         17:     LD  1,0(6)   op: load left
         18:    SUB  0,1,0   op -
        * <- Op
         19:     ST  0,0(5)   assign: store value
        * <- assign
        * -> Op
        * -> Id
         20:     LD  0,0(5)   load id value
        * <- Id
         21:     ST  0,0(6)   op: push left
        * -> Const
         22:    LDC  0,0(0)   load const
        * <- Const
         23:     LD  1,0(6)   op: load left
         24:    SUB  0,1,0   op ==
         25:    JEQ  0,2(7)   br if true
         26:    LDC  0,0(0)   false case
         27:    LDA  7,1(7)   unconditional jmp
         28:    LDC  0,1(0)   true case
        * <- Op
         29:    JEQ  0,-16(7)   repeat: jmp back to body
        * <- repeat
        * if: jump to end belongs here
         13:    JEQ  0,17(7)   if: jmp to else
        * -> Const
         31:    LDC  0,2(0)   load const
        * <- Const
         32:    OUT  0,0,0   write ac
         30:    LDA  7,2(7)   jmp to end
        * <- if
        * End of execution.
         33:   HALT  0,0,0
    "#]]
    .assert_eq(&listing.replace('\t', "  ").replace(" \n", "\n"));
}

#[test]
fn tracing_comments_are_balanced_and_change_no_code() {
    let folder = Folder::with("a.488", include_str!("../../examples/programs/queens.488"));
    for flags in ["", "-O"] {
        let plain = folder.rungs(&format!("build a.488 --target tm -o - {flags}"), "").stdout;
        let traced =
            folder.rungs(&format!("build a.488 --target tm -o - --trace-code {flags}"), "");
        let (mut open, mut rest) = (Vec::new(), String::new());
        for line in traced.stdout.lines() {
            match line.split_at_checked(5) {
                Some(("* -> ", construct)) => open.push(construct),
                Some(("* <- ", construct)) => assert_eq!(open.pop(), Some(construct)),
                _ => rest.extend([line, "\n"]),
            }
        }
        assert!(open.is_empty() && rest == plain && traced.stdout.contains("* -> while"));
    }
}
