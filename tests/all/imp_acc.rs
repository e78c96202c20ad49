//! Imp and ACC.

use expect_test::expect;

use crate::support::{Ran, output, refusal, rungs};

const FACTORIAL: &str = "read value; count := 1; result := 1;
    while count < value do (count := count + 1; result := result * count); write result";

/// The directives of an Imp program, on one line.
fn directives(program: &str) -> String {
    let file = rungs("build --textbook -o -", "a.imp", program, "").expect(0).stdout;
    file.trim_end().replace('\n', " ")
}

/// Gives a command a block of the shared source language, to compile for ACC.
fn shared(command: &str, block: &str) -> Ran {
    let header = "rungs-ir 1 language=imp target=acc chain=plain pass=parse source=\"a.imp\"";
    rungs(command, "a.ir", format!("{header}\nbegin {block} end"), "")
}

/// The output of such a block, on which all rungs agree.
fn shared_output(block: &str) -> String {
    shared("check", block).expect(0);
    shared("run", block).expect(0).stdout
}

#[test]
fn the_textbook_gives_the_printed_listing() {
    assert_eq!(
        directives(FACTORIAL),
        "READ,21; LOADC,1; STORE,19; LOADC,1; STORE,20; LOAD,19; SUB,21; JUMPGE,16; LOAD,19; \
         ADDC,1; STORE,19; LOAD,20; MUL,19; STORE,20; JUMP,6; LOAD,20; WRITE,0; HALT,0; BLOCK,3;"
    );
}

#[test]
fn nothing_is_tidied() {
    expect!["LOAD,6; SUBC,0; JUMPEQ,5; JUMP,5; HALT,0; BLOCK,1;"]
        .assert_eq(&directives("if x <> 0 then else"));
    expect!["HALT,0; BLOCK,0;"].assert_eq(&directives(";();"));
}

#[test]
fn a_nested_operand_goes_through_a_temporary() {
    expect!["LOAD,9; MULC,2; STORE,10; LOAD,8; SUB,10; WRITE,0; HALT,0; BLOCK,3;"]
        .assert_eq(&directives("write a - b * 2"));
}

#[test]
fn names_and_keywords_ignore_case() {
    assert_eq!(output("a.imp", "READ If1; Main := iF1 * 2; Write MAIN", "21"), "42\n");
}

#[test]
fn every_comparison_has_its_jump() {
    let program = ["=", "<>", "<", "<=", ">", ">="]
        .map(|op| format!("if x {op} 0 then s := s * 2 + 1 else s := s * 2"))
        .join(";");
    let program = format!("x := 0 - 1; while x < 2 do (s := 0; {program}; write s; x := x + 1)");
    assert_eq!(
        output("a.imp", &program, ""),
        format!("{}\n{}\n{}\n", 0b011100, 0b100101, 0b010011)
    );
}

#[test]
fn integers_are_unbounded() {
    let ran = rungs("run", "a.imp", FACTORIAL, "25").expect(0);
    assert_eq!(ran.stdout, "15511210043330985984000000\n");
}

#[test]
fn the_left_operand_traps_first() {
    let ran = rungs("run", "a.imp", "write 1 / x -\n2 / x", "").expect(3);
    assert!(ran.stderr.contains("a.imp:1:7"), "{}", ran.stderr);
}

#[test]
fn habits_from_other_languages_get_advice() {
    for (program, advice) in [
        ("if x < 1 then write 1; write 2", "every `if` has an `else`"),
        ("while x < 1 do begin x := 1 end", "grouped with `(` and `)`"),
        ("if (x < 1) then else", "cannot stand in brackets"),
        ("while x do", "compares two values"),
        ("x := -1", "no unary minus"),
        ("x = 1", "written `:=`"),
        ("x := 1 // one", "no comments"),
    ] {
        let message = refusal("a.imp", program);
        assert!(message.contains(advice), "{message}");
    }
}

#[test]
fn a_listing_in_columns_runs_in_the_order_of_its_addresses() {
    let listing =
        "001 READ,6;   003 MUL,6;    005 HALT,0;\n002 LOAD,6;   004 WRITE,0;  006 BLOCK,1;";
    assert_eq!(rungs("run", "a.acc", listing, "-9").expect(0).stdout, "81\n");
}

#[test]
fn a_cell_is_either_an_instruction_or_an_integer() {
    for (code, trap) in [
        ("LOAD,1;", "memory"),
        ("STORE,1;", "memory"),
        ("LOAD,99999999999999999999;", "memory"),
        ("LOADC,1; BLOCK,1;", "instruction"),
        ("JUMP,-1;", "instruction"),
        ("DIVC,0;", "divide"),
    ] {
        assert_eq!(rungs("run", "a.acc", code, "").expect(3).error(), Some(trap), "{code}");
    }
}

#[test]
fn malformed_code_is_refused_at_its_place() {
    for code in ["NOP,0;", "LOAD 1;", "WRITE,7;", "BLOCK,-1;", "JUMP,x;", "BLOCK,2; 2 HALT,0;"] {
        assert!(refusal("a.acc", code).contains("a.acc:1:"), "{code}");
    }
}

#[test]
fn a_huge_store_is_held_against_the_budget() {
    rungs("run", "a.acc", "HALT,0; BLOCK,4000000000;", "").expect(5);
    rungs("run", "a.acc", "9000000000000000000 HALT,0;", "").expect(5);
}

#[test]
fn operands_and_arguments_outlast_calls() {
    let program = "
        var x: integer
        routine bump(): integer begin x := x + 1 result x end
        routine minus(a: integer, b: integer): integer begin result a - b end
        routine ack(m: integer, n: integer): integer begin
          if m = 0 then result n + 1 end
          result call ack(m - 1, if n = 0 then 1 else call ack(m, n - 1) end)
        end
        routine fib(n: integer): integer begin
          result if n < 2 then n else call fib(n - 1) + call fib(n - 2) end
        end
        write x - call bump()
        write call minus(10, call minus(5, 2))
        write call ack(2, 3)
        write call fib(10)";
    assert_eq!(shared_output(program), "-1\n7\n9\n55\n");
}

#[test]
fn each_open_call_has_its_own_arrays() {
    let program = "
        routine p(n: integer) begin
          var a[1..3]: integer
          routine set() begin a[n] := n end
          call set()
          if n < 3 then call p(n + 1) end
          write a[1] * 100 + a[2] * 10 + a[3]
        end
        call p(1)";
    assert_eq!(shared_output(program), "3\n20\n100\n");
}

#[test]
fn the_stack_holds_a_thousand_calls_but_not_runaway_recursion() {
    let program = "routine p(n: integer) begin if n <> 0 then call p(n - 1) end end
        call p(1000) write 1 call p(-1)";
    let ran = shared("run", program).expect(3);
    assert_eq!((ran.stdout.as_str(), ran.error()), ("1\n", Some("stack")));
}

#[test]
fn a_program_pays_for_no_tree_that_it_does_not_use() {
    let program = "
        var unused[1..100000]: integer
        routine uncalled() begin unused[1] := 1 call uncalled() end
        routine p() begin write 1 end
        call p()";
    assert!(shared("build -o -", program).expect(0).stdout.lines().count() < 20);
}
