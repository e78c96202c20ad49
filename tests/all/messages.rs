//! Messages that teach.

use std::process::Command;

use rungs::{Compiler, Source};

use crate::support::{Folder, refusal, repository, rungs};

/// Each row is an extension, a text, and a part of the message that it must get.
#[track_caller]
fn assert_told(rows: &[(&str, &str, &str)]) {
    for (extension, text, told) in rows {
        let message = refusal(&format!("a.{extension}"), text);
        assert!(message.contains(told), "no {told:?} in\n{message}");
    }
}

#[test]
fn a_missing_closer_points_at_its_opener() {
    assert_told(&[
        ("tny", "if 1 < 2 then { end }\nwrite 1", "-- this `if` has no `end`"),
        ("tny", "repeat\nwrite 1", "------ this `repeat` has no `until`"),
        ("tny", "write (1\n; write 2", "- this `(` has no `)`"),
        ("epl", "in/out x; begin\nx := 1.", "----- this `begin` has no `end`"),
        ("epl", "in/out x; [\nx := 1.", "- this `[` has no `]`"),
        ("epl", "in/out x; x := (1\n.", "- this `(` has no `)`"),
        ("488", "{ if true then put \"fi\"\n}", "-- this `if` has no `fi`"),
        ("imp", "WHILE 1 < 2 DO (\nwrite 1", "- this `(` has no `)`"),
        ("sum", "if 1 then {\nprint \"\\\"}\"", "- this `{` has no `}`"),
        ("pl0", "IF 1 # 2 THEN BEGIN # end\n! 1.", "----- this `begin` has no `end`"),
        ("pl0", "begin end end.", "no `begin` left for this `end`"),
    ]);
    assert!(!refusal("a.488", "{ p(var x) }").contains("has no `)`"));
}

#[test]
fn an_unclosed_comment_is_shown_where_it_starts() {
    for (file, text) in [
        ("a.tny", "write 1 +\n{ a\nb"),
        ("a.epl", "in/out x; x :=\n(* a\nb"),
        ("a.sum", "print 1\n/* a\nb"),
        ("a.pl0", "! 1\n(* a\nb"),
    ] {
        let message = refusal(file, text);
        assert!(message.contains("never closed") && message.contains(":2:1\n"), "{message}");
    }
}

#[test]
fn each_language_knows_the_usual_slips() {
    assert_told(&[
        ("tny", "x = 1", "an assignment is written `:=`"),
        ("epl", "in/out x; x = 1.", "an assignment is written `:=`"),
        ("488", "{ x = 1 }", "an assignment is written `:=`"),
        ("imp", "x = 1", "an assignment is written `:=`"),
        ("pl0", "x = 1.", "an assignment is written `:=`"),
        ("sum", "let x := 1", "an assignment is written `let x = …`"),
        ("tny", "read x\nwrite x", "- is a `;` missing here?"),
        ("imp", "read x\nwrite x", "- is a `;` missing here?"),
        ("pl0", "var x\nbegin end.", "- is a `;` missing here?"),
        ("epl", "in/out x; x := 1\nx := 2.", "is one missing before this?"),
        ("488", "{ x :=\n}", "- is something missing here?"),
        ("488", "{ var end : integer }", "`end` is a keyword, so it cannot be a name"),
        ("488", "{ x : integer }", "declared `var x : integer`"),
        ("epl", "in／out x; x := 1.", "type `/`"),
        ("tny", "x :＝ 1", "type `=`"),
    ]);
}

#[test]
fn tiny_says_what_it_lacks() {
    assert_told(&[
        ("tny", "repeat write 1; { last } until 1 = 1", "the last has none"),
        ("tny", "if 1 <= 2 then write 1 end", "only with `<` and `=`"),
        ("tny", "if 1 <> 2 then write 1 end", "only with `<` and `=`"),
        ("tny", "int x; x := 1", "no declarations"),
        ("tny", "while x < 1 do x := 1 end", "only loop"),
        ("tny", "for i := 1 to 3 do write i", "only loop"),
        ("tny", "if 1 < 2 then write 1 endif", "closed by `end`"),
        ("tny", "my_x := 1", "only letters"),
        ("tny", "if 1 < 2 and 2 < 3 then write 1 end", "no `and`"),
        ("tny", "if not x < 3 then write 1 end", "no `and`"),
        ("tny", "write 1 // one", "stands in braces"),
        ("tny", "write -1", "no unary minus"),
        ("tny", "{ a { b } c } write 1", "do not nest"),
    ]);
}

#[test]
fn a_look_alike_is_corrected_only_to_what_the_language_has() {
    assert_told(&[
        ("488", "{ put “hi” }", "type `\"`"),
        ("488", "{ put (1 ≤ 2 ? 1 : 0) }", "type `<=`"),
        ("pm", "%PUTSTR “hi”", "type `\"`"),
    ]);
    for (file, text, told) in [
        ("a.tny", "write “hi”", "TINY has no text"),
        ("a.tny", "if 1 ≤ 2 then write 1 end", "only with `<` and `=`"),
        ("a.488", "{ put ‘hi’ }", "double quotes"),
        ("a.488", "{ put 1； }", "no semicolons"),
        ("a.sum", "print 2 − 1", "no subtraction"),
        ("a.imp", "write 1。", "cannot stand here either"),
        ("a.tm", "0: LDC 0,“a”(0)", "a whole number d"),
    ] {
        let message = refusal(file, text);
        assert!(message.contains(told) && !message.contains("type `"), "{message}");
    }
}

#[test]
fn csc488_of_another_year_is_called_so() {
    let (first, later) = ("CSC488 of 2015", "CSC488 of 2017 or 2019");
    assert_told(&[
        ("488", "% one\nbegin put 1, skip end", first),
        ("488", "{ var x : Boolean x := true }", later),
        ("488", "{ write \"put\", newline }", later),
        ("488", "{ if true then return with 1 }", later),
        ("488", "{ function f : integer { } }", "rungs has that of 2014"),
    ]);
    for slip in ["{ var x : Integer put x }", "{ var read : integer read = 1 }"] {
        assert!(!refusal("a.488", slip).contains("2014"), "{slip}");
    }
}

#[test]
fn a_function_without_any_result_gets_a_warning() {
    let said = |text: &str| rungs("run", "a.488", text, "").expect(0).stderr;
    let inner = "func g() : integer { while true do { result 1 } end }";
    assert_eq!(said(&format!("{{ {inner} proc p() {{}} p() }}")), "");
    let warning = said(&format!("{{ func f() : integer {{ {inner} put g() }} {{}} }}"));
    assert!(warning.starts_with("warning[undefined]: the function `f` has no `result`"));
}

#[test]
fn a_misspelling_gets_the_nearest_match() {
    assert_told(&[
        ("tny", "wirte 1", "did you mean `write`"),
        ("tny", "if 1 < 2 Then write 1 end", "case matters: write `then`"),
        ("epl", "in/out x; whlie x < 1 do x := 1.", "did you mean `while`"),
        ("488", "{ PUT 1 }", "case matters: write `put`"),
        ("488", "{ var count : integer put cuont }", "did you mean `count`"),
        ("imp", "RAED x", "did you mean `read`"),
        ("sum", "pritn 1", "did you mean `print`"),
        ("pl0", "begn ! 1 end.", "did you mean `begin`"),
        ("tm", "0: ldc 0,1(0)", "did you mean `LDC`"),
        ("am", "LAOD(0,1);", "did you mean `LOAD`"),
        ("pm", "PUHS 1", "did you mean `PUSH`"),
        ("acc", "STROE,1;", "did you mean `STORE`"),
        ("ir", "rungs-ir 1 language=tiny target=tm chain=plain pass=lnik source=\"a\"", "`link`"),
    ]);
    let folder = Folder::with("a.tny", "write 1");
    for (flag, meant) in
        [("--target tn", "tm"), ("--lang tiney", "tiny"), ("--stop-after flaten", "flatten")]
    {
        let message = folder.rungs(&format!("run a.tny {flag}"), "").expect(2).stderr;
        assert!(message.contains(&format!("did you mean `{meant}`?")), "{message}");
    }
}

#[test]
fn machine_code_shows_the_right_shape() {
    assert_told(&[
        ("tm", "0: JNZ 0,1(7)", "the Idaho TM"),
        ("tm", "0: MOV 0,1,0", "tm has no `MOV`; `LDA r,0(s)`"),
        ("tm", "0: AND 0,1,0", "did you mean `ADD`"),
        ("tm", "HALT 0,0,0", "starts with its address"),
        ("tm", "0: LD 0,1", "`LD r,d(s)`"),
        ("tm", "; first", "a comment starts with `*`"),
        ("am", "LOAD(1);", "`LOAD(dif,off);`"),
        ("am", "RET; // back", "a comment starts with `*`"),
        ("acc", "HALT;", "`HALT,0;`"),
        ("pm", "; first", "a comment starts with `#`"),
    ]);
}

#[test]
fn no_message_shows_the_name_of_a_rule() {
    const PLAIN_WORDS: &str = "a an or the end of file statement command declaration expression \
                               condition comparison operator name number text size bounds such as";
    let compiler = Compiler::standard();
    for file in [
        "factorial.tny",
        "towers.epl",
        "queens.488",
        "hailstone.imp",
        "binary_digits.sum",
        "power.pl0",
    ] {
        let text = std::fs::read_to_string(repository("examples/programs").join(file)).unwrap();
        for (at, _) in text.match_indices(|c: char| !c.is_alphanumeric()).chain([(0, "")]) {
            let cut = Source::new(file, format!("{} @", &text[..at]));
            let Err(error) = compiler.check(&cut, "am", "") else { continue };
            let expected = error.message.strip_prefix("expected ").unwrap_or_default();
            let words =
                expected.split(", found").take(1).flat_map(|list| list.split('`').step_by(2));
            for word in words.flat_map(|words| words.split([' ', ','])).filter(|it| !it.is_empty())
            {
                assert!(PLAIN_WORDS.split(' ').any(|plain| plain == word), "{file}: {error}");
            }
        }
    }
}

#[test]
fn colour_gives_way_to_no_color() {
    let folder = Folder::with("a.tny", "write 4294967296");
    let check = |force: &str, no_color: &str| {
        let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
        rungs.args(["check", "a.tny"]).current_dir(folder.path(""));
        let done = rungs.env("CLICOLOR_FORCE", force).env("NO_COLOR", no_color).output().unwrap();
        [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    let ([table, warning], plain) = (check("1", ""), check("", ""));
    assert!(table.contains("\x1b[32mok") && warning.contains('\x1b'), "{table}{warning}");
    assert_eq!(table.replace("\x1b[1m\x1b[32m", "").replace("\x1b[0m", ""), plain[0]);
    assert_eq!(check("1", "1"), plain);
}

#[test]
fn a_label_in_finished_code_gets_help() {
    let files = [
        ("a.tm", "top: HALT 0,0,0"),
        ("a.tm", "0: top: HALT 0,0,0"),
        ("a.tm", "0: LDA 7,top"),
        ("a.am", "top: RET;"),
        ("a.am", "1: JMP(top);"),
    ];
    for (file, text) in files {
        assert!(refusal(file, text).contains("help: finished code has no labels"), "{text}");
    }
}

#[test]
fn the_input_trap_says_how_to_give_input() {
    assert!(rungs("run", "a.tny", "read x", "").expect(3).stderr.contains("--input"));
}

#[test]
fn a_trap_in_a_binary_file_shows_its_address() {
    let (nothing, divide, no_operator) = (0, 5 << 28, 15 << 28);
    for words in [&[nothing, divide, nothing][..], &[nothing, no_operator], &[nothing]] {
        let file: Vec<u8> = words.iter().copied().flat_map(u32::to_be_bytes).collect();
        assert!(
            rungs("run", "a.um", file, "").expect(3).stderr.contains("(at word 1 of the code)")
        );
    }
}
