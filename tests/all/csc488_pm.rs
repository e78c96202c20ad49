//! CSC488 and PM.

use expect_test::expect;

use crate::support::{Folder, Ran, output, refusal, rungs};

fn prints(program: &str) -> String {
    output("a.488", program, "")
}

/// The first line of each error in a file.
fn errors(file: &str, text: &str) -> String {
    let all = refusal(file, text);
    all.lines().filter(|line| line.starts_with("error")).flat_map(|line| [line, "\n"]).collect()
}

/// Runs assembly that has `;` between its lines.
fn machine(code: &str, input: &str) -> Ran {
    rungs("run", "a.pm", code.replace(';', "\n"), input)
}

/// Runs a block of the shared source language on PM, once all rungs agree on it.
fn shared(block: &str, input: &str) -> Ran {
    let header = "rungs-ir 1 language=csc488 target=pm chain=plain pass=parse source=\"a.488\"";
    let dump = format!("{header}\nbegin {block} end");
    rungs("check", "a.ir", &dump, input).expect(0);
    rungs("run", "a.ir", &dump, input)
}

#[test]
fn operators_bind_as_the_course_says() {
    let program = "{ put 7 - 2 - 1, - - 2 * 3 + 1, -7 / 2, (not 1 = 2 and true or false ? 1 : 0) }";
    assert_eq!(prints(program), "47-31");
}

#[test]
fn each_comparison_is_right_on_both_sides_of_equality() {
    let program = "{ proc all(a: integer) { proc say(b: boolean) { put (b ? 1 : 0) }
        say(a < 0) say(a <= 0) say(a = 0) say(a not= 0) say(a >= 0) say(a > 0) put \" \" }
        all(-1) all(0) all(1) }";
    assert_eq!(prints(program), "110100 011010 000111 ");
}

#[test]
fn anything_may_stand_between_the_halves_of_a_mark() {
    let program = "{ var a[1 . . 2]: integer a[1] : % >\n = 1
        if a[1] < = 1 and 2 not %=\n = 1 then put\"%\\\",1put 2 fi }";
    assert_eq!(prints(program), "%\\12");
}

#[test]
fn logic_skips_what_it_does_not_need() {
    let program = "{ var b: boolean func say(n: integer): boolean { put n result n > 1 }
        b := say(0) and say(9) b := say(2) or say(9) b := (say(1) ? say(9) : say(3)) }";
    assert_eq!(prints(program), "0213");
}

#[test]
fn the_display_is_restored_after_a_call_to_an_outer_routine() {
    let program = "{ proc outer(n: integer) {
        proc inner() { if n > 0 then outer(n - 1) fi put n } inner() } outer(2) }";
    assert_eq!(prints(program), "012");
}

#[test]
fn a_routine_keeps_the_outer_name_that_it_saw() {
    let program = "{ var x: integer x := 1 { proc p() { put x } var x: integer x := 2 p() } }";
    assert_eq!(prints(program), "1");
}

#[test]
fn sibling_blocks_share_words_and_start_at_zero() {
    let program = "{ { var a[3]: integer a[1] := 7 } { var b, c: integer put b } }";
    assert_eq!(prints(program), "0");
    let dump = rungs("build --dump-after=select", "a.488", program, "").expect(0).stdout;
    assert!(dump.contains("%RESERVE 3"), "{dump}");
}

#[test]
fn a_routine_may_be_named_like_a_constant_of_the_assembly() {
    let folder = Folder::with("a.488", "{ proc True() { put 7 } True() }");
    folder.write("a.ir", folder.rungs("build a.488 --dump-after=link", "").expect(0).stdout);
    assert_eq!(folder.rungs("run a.ir", "").expect(0).stdout, "7");
}

#[test]
fn a_built_file_traps_as_its_source_does() {
    for (program, trap) in [
        ("{ var a[-2..2, 3]: integer put 1 a[-3, 1 / 0] := 0 }", "bounds"),
        ("{ var a[-2..2, 3]: integer put 1, a[2, 4] }", "bounds"),
        ("{ func f(): integer {} put 1, f() }", "undefined"),
        ("{ proc p() { p() } put 1 p() }", "stack"),
        ("{ put 1, -32767 - 1 }", "overflow"),
        ("{ var x: integer put 1 get x }", "input"),
    ] {
        let folder = Folder::with("a.488", program);
        folder.rungs("check a.488", "").expect(0);
        folder.rungs("build a.488", "").expect(0);
        for file in ["a.488", "a.pm"] {
            let ran = folder.rungs(&format!("run {file}"), "").expect(3);
            assert_eq!((ran.stdout.as_str(), ran.error()), ("1", Some(trap)), "{file}: {program}");
        }
    }
}

#[test]
fn one_run_reports_every_static_error() {
    let program = format!(
        "{{ var a[0], b[40000]: integer
            forward proc p(x: integer, x: boolean)
            func f(n: integer): boolean {{ var n: integer return }}
            put true, y, \"{}\" f(1) exit }}",
        "x".repeat(256)
    );
    expect![[r#"
        error[type]: no subscript lies in 1..0
        error[overflow]: this number does not fit in the target's word, whose largest is 32767
        error[name]: `p` is announced, but this block never defines it
        error[name]: `x` is declared twice
        error[name]: `n` is declared twice
        error[type]: `return` must stand in a procedure
        error[type]: expected an integer, found a truth value
        error[name]: `y` is not declared
        error[syntax]: this text has 256 characters, but one may have 255
        error[type]: `f` is a function, so its result must be used
        error[type]: `exit` must stand in a loop of its own routine
    "#]]
    .assert_eq(&errors("a.488", &program));
}

#[test]
fn a_missing_closer_points_at_its_opener() {
    expect![[r#"
        error[syntax]: expected a declaration or a statement, found the end of the file
         --> a.488:5:2
          |
        1 | {
          | - this `{` has no `}`
        2 |   proc p() {
          |            - by the indentation, it is this one that lacks it
        ...
        5 | }
          |  ^
          |
          = help: add `}` where the `{` should end
    "#]]
    .assert_eq(&refusal("a.488", "{\n  proc p() {\n    put \"}\" % }\n  p()\n}\n"));
    assert!(refusal("a.488", "{ while true do put 1 }").contains("this `while` has no `end`"));
    assert!(refusal("a.488", "{ put (1 put 2 }").contains("this `(` has no `)`"));
    assert!(!refusal("a.488", "{ if true then put 1 $ fi }").contains("has no"));
}

#[test]
fn common_mistakes_get_advice() {
    for (program, advice) in [
        ("{ put 1; }", "no semicolons"),
        ("{ var x: integer x = 1 }", "written `:=`"),
        ("{ var x: integer }", "needs a statement"),
        ("{ put 1 var x: integer }", "before its statements"),
        ("{ exit when 1 != 2 }", "written `not=`"),
        ("{ exit when 1 < 2 < 3 }", "do not chain"),
        ("{ if true then put 1 end }", "closed by `fi`"),
        ("{ put \"a\n\" }", "on the line where it starts"),
        ("{ put +1 }", "no unary plus"),
    ] {
        let message = refusal("a.488", program);
        assert!(message.contains(advice), "{message}");
    }
}

#[test]
fn what_pm_cannot_hold_is_refused() {
    let nested =
        |depth| format!("{{ {} put 1 {} }}", "proc p() {".repeat(depth), "} p()".repeat(depth));
    assert_eq!(prints(&nested(15)), "1");
    assert_eq!(prints("{ var a[16000]: integer put a[16000] }"), "0");
    let chain =
        "{ proc p() { var a[9000]: integer {} } proc q() { var a[9000]: integer p() } q() }";
    let long = format!("{{ {} }}", "put 1 ".repeat(20_000));
    let refused = [&nested(16), "{ var a[200, 100]: integer {} }", chain, &long, "{ put \"é\" }"];
    expect![[r#"
        error[limit]: `p` needs 17 levels, but pm's display has 16
        error[limit]: the program needs 20028 words of memory, but pm has 16384
        error[limit]: the program needs 18090 words of memory, but pm has 16384
        error[limit]: the program needs 60028 words of memory, but pm has 16384
        error[target]: pm prints only ASCII, and this text has other characters
    "#]]
    .assert_eq(&refused.map(|program| errors("a.488", program)).concat());
}

#[test]
fn a_function_follows_the_templates() {
    let program = "{ func half(n: integer): integer { result n / 2 } put \"=\", half(8) }";
    let dump = rungs("build --dump-after=select", "a.488", program, "").expect(0).stdout;
    let code = dump.lines().skip(1).map(|line| line.split('@').next().unwrap().trim_end());
    expect![[r#"
        main:
            %SAVE_CONTEXT 0
            %RESERVE 0
        entry.2:
            %PUTSTR "="
            %SETUPCALL return.1
            PUSH 8
            %JMP half
        return.1:
            PRINTI
        exit.1:
            PUSH 0
            POPN
            %RESTORE_CONTEXT 0 0
            HALT
        half:
            %SAVE_CONTEXT 1
            %RESERVE 0
        entry.1:
            ADDR 1 -4
            ADDR 1 -2
            LOAD
            PUSH 2
            DIV
            STORE
        exit.2:
            PUSH 0
            POPN
            %RESTORE_CONTEXT 1 1
            BR"#]]
    .assert_eq(&code.collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_built_file_has_only_the_library_that_it_uses() {
    let built = |program| rungs("build -o -", "a.488", program, "").expect(0).stdout;
    assert!(!built("{ while true do put newline end }").contains(['#', '%']));
    assert!(built("{ var a[1]: integer put a[1] }").contains("# rungs: trap bounds"));
}

#[test]
fn the_operations_of_other_languages_work_on_pm() {
    let logic = "if true & false then put 1 end if false | true then put 2 end";
    assert_eq!(shared(logic, "").stdout, "2");
    assert_eq!(shared("if false & 1 / 0 = 0 then put 1 end", "").error(), Some("divide"));
    let unsigned = "var x: integer read_unsigned x if x above 1 then put_unsigned x udiv 2 end";
    assert_eq!(shared(unsigned, "9").stdout, "4");
    assert_eq!(shared(unsigned, "-99999").error(), Some("input"));
    let bytes = shared("write 1 put_byte 195 put_byte 169 put_text \"!\" put_byte 256", "");
    assert_eq!((bytes.stdout.as_str(), bytes.error()), ("1\né!", Some("output")));
}

#[test]
fn assembly_takes_labels_constants_and_macros() {
    let code = r##"push 2; a: b: DUP # twice; PRINTI; PUSH True; SUB; DUP; %NOT; %BFALSE b
        PUSH '#'; PRINTC; PUSH '\''; PRINTC; %PUTSTR "#\"\x00"; %PUTSTR ""; %PUTNEWLINE; HALT"##;
    assert_eq!(machine(code, "").expect(0).stdout, "21#'#\"\0\n");
}

#[test]
fn code_lies_in_memory_with_the_originals_opcodes() {
    let code =
        "PUSH x; LOAD; PRINTI; PUSH y; LOAD; PRINTI; PUSHMT; PRINTI; HALT; x: SWAP; y: ILIMIT 0";
    assert_eq!(machine(code, "").expect(0).stdout, "212814");
}

#[test]
fn characters_are_read_by_whole_lines() {
    let ran = machine("READI; PRINTI; again: READC; PRINTC; %JMP again", "12 \r\n a\r\nb");
    assert_eq!((ran.stdout.as_str(), ran.error()), ("12 a\nb\n", Some("input")));
}

#[test]
fn each_fault_has_its_trap() {
    for (code, trap) in [
        ("PUSH 9000; LOAD", "undefined"),
        ("PUSH -32768; NEG", "undefined"),
        ("PUSH -1; LOAD", "memory"),
        ("PUSH 0; PUSH 1; STORE", "memory"),
        ("PUSH 0; SETD 0", "memory"),
        ("POP; HALT", "memory"),
        ("PUSH 0; PUSH -9; DUPN", "memory"),
        ("%RESERVE 32767", "stack"),
        ("PUSH -32768; POPN; HALT", "stack"),
        ("again: PUSH 0; %JMP again", "stack"),
        ("PUSH 200; DUP; MUL", "overflow"),
        ("PUSH 1; PUSH 0; DIV", "divide"),
        ("PUSH 2; PUSH 0; OR; HALT", "instruction"),
        ("ADDR 16 0; HALT", "instruction"),
        ("%JMP -1", "instruction"),
        ("%PUTSTR \"runs off its end\"", "instruction"),
        ("ILIMIT 1; TRON; HALT", "instruction"),
    ] {
        assert_eq!(machine(code, "").expect(3).error(), Some(trap), "{code}");
    }
    machine("ILIMIT 2; TRON; HALT", "").expect(0);
}

#[test]
fn bad_assembly_is_refused_with_its_position() {
    let long = "PUSH 0\n".repeat(9000);
    let files =
        ["PRINC", "BF x", "PUSH 32768", "PUSH 'ab'", "%PUTSTR \"é\"", "x:\nx:", "%JMP x", &long];
    let said = files.map(|file| {
        let all = refusal("a.pm", file);
        let lines: Vec<&str> = all.lines().map(str::trim).take(2).collect();
        lines.join(" ") + "\n"
    });
    expect![[r#"
        error[syntax]: there is no instruction or macro `PRINC` --> a.pm:1:1
        error[syntax]: expected the end of the line, found `x` --> a.pm:1:4
        error[syntax]: expected a label, a constant or a 16-bit number, found `32768` --> a.pm:1:6
        error[syntax]: expected one ASCII character in quotes, like 'a' or '\n' --> a.pm:1:6
        error[syntax]: pm prints only ASCII, and this text has other characters --> a.pm:1:9
        error[invalid]: the label `x` stands twice --> a.pm:2:1
        error[invalid]: there is no label `x` --> a.pm:1:1
        error[limit]: the program needs 18001 words of memory, but pm has 16384 --> a.pm:8193:1
    "#]]
    .assert_eq(&said.concat());
}
