//! PL/0: what its spellings mean, and how it is refused.

use rungs::Compiler;

use crate::support::{output, refusal};

#[track_caller]
fn numbers(text: &str, input: &str) -> String {
    output("a.pl0", text, input).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn input_and_output_have_three_spellings_each() {
    let text = "var a, b, c, d;
        begin ? a; read b; READ(c, d); ! a; write b; write(c, d); write (a + b) * 2 end.";
    assert_eq!(numbers(text, "1 2 3 4"), "1 2 3 4 6");
}

#[test]
fn the_forms_that_courses_add_are_taken() {
    let text = "PROGRAM sums; var a; const b = 2; int c; const d = 3;
        procedure add(); c := a + b * d;
        begin in a; call add(); if c < 0 then out 0; { no } else out c; OUT (c) * 2 end.";
    assert_eq!(numbers(text, "1"), "7 14");
}

#[test]
fn their_words_are_still_names() {
    let text = "int int, in, out, program, elsewhere;
        procedure p; int := 1;
        begin call p; in in; out := in; program := 4; if 1 = 0 then ; elsewhere := 5;
          out out + int + program + elsewhere end.";
    assert_eq!(numbers(text, "2"), "12");
    assert_eq!(numbers("var program; program := 1.", ""), "");
}

#[test]
fn a_hash_is_a_comment_wherever_no_comparison_can_stand() {
    let text = "# here
        var a; # here
        begin
          a := 1 # here
          ;
          if - # here
             a + # here
             (2 # here
             ) * # here
             3 { but not the next } # # here
             4 # here
          then ! 7;
          if odd a # here
          then ! 8
        end. # and here";
    assert_eq!(numbers(text, ""), "7 8");
}

#[test]
fn an_exact_spelling_wins_over_a_nearer_name() {
    let text = "const K = 1; var total;
        procedure p; var k; begin k := 2; ! K; ! k; TOTAL := 3 end;
        begin call P; ! k; ! Total end.";
    assert_eq!(numbers(text, ""), "1 2 1 3");
    assert!(refusal("a.pl0", "var ab, AB; ! Ab.").contains("`Ab` could be `AB` or `ab`"));
}

#[test]
fn a_name_is_visible_from_its_declaration_on() {
    let text = "var x; procedure o; procedure p; ! X; procedure X; ; call p; call o.";
    assert_eq!(numbers(text, ""), "0");
    let text = "procedure p; call q; procedure q; ; call p.";
    assert!(refusal("a.pl0", text).contains("`q` is not declared"));
}

#[test]
fn negative_numbers_can_be_odd() {
    let text = "begin if odd -3 then ! 1; if odd -4 then ! 2; if odd 0 then ! 3 else ! 4 end.";
    assert_eq!(numbers(text, ""), "1 4");
}

#[test]
fn a_sign_covers_the_whole_first_term() {
    // With the sign on `x` alone, the most negative word would stay negative.
    let ran = crate::support::rungs(
        "run --target tm",
        "a.pl0",
        "var x; begin ? x; ! -x / 2 + 1 end.",
        "-2147483648",
    );
    assert_eq!(ran.expect(0).stdout, "1073741825\n");
}

#[test]
fn a_statement_may_be_empty_and_else_joins_the_nearest_if() {
    let text = "begin ; if 1 = 1 then if 1 <> 1 then else ! 5; while 1 < 0 do ; end.";
    assert_eq!(numbers(text, ""), "5");
}

#[test]
fn common_mistakes_get_advice() {
    for (text, advice) in [
        ("var x; x = 1.", "an assignment is written `:=`"),
        ("begin ! 1 ! 2 end.", "is a `;` missing"),
        ("BEGIN ! 1; .", "has no `end`"),
        ("! 1", "ends with `.`"),
        ("! 2 * -1.", "needs brackets"),
        ("if 1 != 2 then .", "`#` or `<>`"),
        ("begin if 1 = 1 then ! 1; ! 2; ELSE ! 3 end.", "`then` takes one statement"),
        ("if 1 = 1 then ! 1; ! 2.", "between `begin` and `end`"),
        ("procedure p; ; var x; .", "are declared first"),
        ("begin int x; x := 1 end.", "are declared first"),
        ("program p(input, output); .", "`program NAME;`"),
        ("var x; readln(x).", "`read x`"),
        ("writeln(1).", "`write x`"),
        ("begin writeln; end.", "`write x`"),
        ("write('sum', 1).", "no text; leave it out"),
        ("procedure p; ; call p(1).", "`x := 1; call p`"),
        ("procedure p; ; begin p; end.", "`call p`"),
        ("procedure p(x); ; .", "no parameters"),
        ("! 1 /* and", "never closed"),
    ] {
        let message = refusal("a.pl0", text);
        assert!(message.contains(advice) && message.contains("a.pl0:1:"), "{message}");
    }
}

#[test]
fn generated_programs_agree_on_every_machine() {
    Compiler::standard().fuzzer().language("pl0").count(15).assert_agrees();
}
