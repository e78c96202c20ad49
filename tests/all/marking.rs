//! `rungs test`

use expect_test::expect;

use crate::support::Folder;

fn folder(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(".keep", "");
    files.iter().for_each(|(name, text)| folder.write(&format!("cases/{name}"), text));
    folder
}

#[test]
fn each_kind_of_expectation_can_hold() {
    let cases = folder(&[
        ("echo.tny", "read x; write x"),
        ("echo.in", "7"),
        ("echo.out", "7\r\n"),
        ("big.tny", "write 200 * 200"),
        ("big.out", "40000\n"),
        ("big.overflows", ""),
        ("more/bad.tny", "write"),
        ("more/bad.reject", ""),
        ("more/wraps.tny", "write 65536 * 65536"),
        ("more/wraps.out", "0\n"),
        ("more/wraps.targets", "tm um"),
        ("zero.tm", "0: DIV 0,0,0"),
        ("zero.trap", "divide\n"),
        ("one.imp", "write 1"),
        ("one.listing", "LOADC,1; WRITE,0; HALT,0; BLOCK,0;"),
    ]);
    assert!(
        cases
            .rungs("test cases --target all", "")
            .expect(0)
            .stdout
            .ends_with("\n17 passed, 0 failed\n")
    );
}

#[test]
fn each_kind_of_failure_gives_its_reason() {
    let cases = folder(&[
        ("a.tny", "write 1; write 2"),
        ("a.out", "1\n3\n"),
        ("b.tny", "write 1"),
        ("b.trap", "divide"),
        ("c.tny", "write 1"),
        ("c.reject", ""),
        ("d.tny", "write"),
        ("e.tny", "write 1 + 2"),
        ("e.max-instructions", "tm 5\nam 1"),
        ("f.tny", "repeat x := 1 until x = 0"),
        ("g.tny", "write 1"),
        ("g.trap", "hiccup"),
        ("h.am", "1: LIT(1); JMP(1);"),
    ]);
    let ran = cases.rungs("test cases --max-steps 1000 --max-memory 5K", "").expect(4);
    expect![[r#"
        FAILED      cases/a.tny on tm
                    it should print "3\n" at line 2 of its output, but prints "2\n" at line 2 of its output, and halts
        FAILED      cases/b.tny on tm
                    the right program traps `divide`, but this one prints "1\n" and halts
        FAILED      cases/c.tny on tm
                    it should be refused, but compiles
        FAILED      cases/d.tny on tm
                    it is refused: 1:6: error[syntax]: expected an expression, found the end of the file
        FAILED      cases/e.tny on tm
                    its code takes 9 instructions, but may take 5
        UNDECIDED   cases/f.tny on tm
                    it runs out of steps after 1000 steps
        UNREADABLE  cases/g.tny on tm
                    `cases/g.trap` should hold the kind of a trap
        UNDECIDED   cases/h.am on am
                    it runs out of memory after 639 steps

        0 passed, 5 failed, 2 undecided, 1 unreadable
    "#]].assert_eq(&ran.stdout);
}

#[test]
fn a_name_stays_text_in_the_junit_report() {
    let cases = folder(&[("a<&\"b.tny", "write 1"), ("a<&\"b.out", "</failure>\u{1}")]);
    cases.rungs("test cases --junit marks.xml", "").expect(4);
    let xml = cases.read("marks.xml");
    assert!(
        xml.contains(r#"tests="1" failures="1" errors="0""#)
            && xml.contains("a&#60;&#38;&#34;b.tny"),
        "{xml}"
    );
    assert_eq!((xml.matches("</failure>").count(), xml.contains('\u{1}')), (1, false));
}

#[test]
fn recording_makes_cases_that_pass() {
    let cases = folder(&[
        ("a.tny", "write 65536 * 65536; write 1 / x"),
        ("a.reject", ""),
        ("b.tny", "write"),
    ]);
    expect![[r#"
        removed cases/a.reject
        wrote   cases/a.out
        wrote   cases/a.trap
        wrote   cases/a.targets
        wrote   cases/b.reject
    "#]]
    .assert_eq(&cases.rungs("test cases --record", "").expect(0).stdout);
    assert_eq!(
        ["out", "trap", "targets"].map(|it| cases.read(&format!("cases/a.{it}"))),
        ["0\n", "divide\n", "tm um\n"]
    );
    cases.rungs("test cases --target all", "").expect(0);
}

#[test]
fn a_folder_without_programs_is_no_success() {
    folder(&[("notes.txt", "")]).rungs("test cases", "").expect(1);
}

#[test]
fn no_slip_in_a_folder_earns_a_pass() {
    let slips = [
        ("a.max-steps", "TM 1", "one line for a machine"),
        ("a.max-steps", "tm: 1", "there is no target `tm:`"),
        ("a.max-steps", "am 9\ntn 1", "there is no target `tn`"),
        ("a.max-instructions", "tm 99\ntm 1", "one line for a machine"),
        ("a.out.txt", "2", "is it meant as `cases/a.out`?"),
        ("a.tny.out", "2", "is it meant as `cases/a.out`?"),
        ("A.out", "2", "is it meant as `cases/a.out`?"),
        ("other.out", "2", "is it meant as `cases/a.out`?"),
        ("a.input", "2", "is it meant as `cases/a.in`?"),
        ("a.max_steps", "tm 1", "is it meant as `cases/a.max-steps`?"),
    ];
    for (file, text, reason) in slips {
        let cases = folder(&[("a.tny", "write 1"), (file, text)]);
        // A file system that ignores case takes `A.out` for the right file.
        if file != "A.out" || !cases.path("cases/a.out").exists() {
            let said = cases.rungs("test cases", "").expect(1).stdout;
            assert!(said.starts_with("UNREADABLE") && said.contains(reason), "{file}: {said}");
        }
    }
}

#[test]
fn the_files_of_others_are_no_slips() {
    let files = ["a.out.bak", "a.big.in", "a.steps", "a.ir", "b.out", "b.scm", "notes.txt"];
    let cases = folder(&[("a.tny", "write 1"), ("a.out", "1"), ("a.max-steps", "tm 9\nshunt 1")]);
    cases.write("cases/c.tny", "write 2");
    files.iter().for_each(|file| cases.write(&format!("cases/{file}"), ""));
    cases.rungs("test cases", "").expect(0);
}

#[cfg(unix)]
#[test]
fn a_result_that_is_a_dangling_link_is_unreadable() {
    let cases = folder(&[("a.tny", "write 1")]);
    std::os::unix::fs::symlink("gone", cases.path("cases/a.out")).unwrap();
    assert!(cases.rungs("test cases", "").expect(1).stdout.starts_with("UNREADABLE"));
}

#[test]
fn two_programs_cannot_share_a_result() {
    let cases = folder(&[("a.tny", "write 1"), ("a.imp", "write 1")]);
    cases.rungs("test cases --record", "").expect(1);
    assert!(!cases.path("cases/a.out").exists());
    cases.write("cases/a.out", "1");
    assert!(cases.rungs("test cases", "").expect(1).stdout.ends_with(" 2 unreadable\n"));
}

#[test]
fn a_case_that_leaves_out_its_home_runs_on_the_first_that_it_lists() {
    let cases = folder(&[("a.tny", "write 1"), ("a.out", "2"), ("a.targets", "um am")]);
    assert!(cases.rungs("test cases", "").expect(4).stdout.contains("cases/a.tny on um\n"));
    assert_eq!(cases.rungs("test cases --target pm", "").expect(1).error(), Some("case"));
}

#[test]
fn the_report_replaces_no_file_of_a_case() {
    let cases = folder(&[("a.tny", "write 1"), ("a.out", "1")]);
    for file in ["cases/a.tny", "cases/a.out"] {
        cases.rungs(&format!("test cases --junit {file}"), "").expect(2);
    }
    assert_eq!([cases.read("cases/a.tny"), cases.read("cases/a.out")], ["write 1", "1"]);
}

#[test]
fn gradescope_gets_each_cases_weight_and_junit_the_suites_time() {
    let files =
        [("a.tny", "write 1"), ("a.weight", "2.5\r\n"), ("b.tny", "write 1"), ("b.out", "2")];
    let cases = folder(&files);
    cases
        .rungs("test cases --target all --gradescope results.json --junit marks.xml", "")
        .expect(4);
    let results: serde_json::Value = serde_json::from_str(&cases.read("results.json")).unwrap();
    let of = |test: &serde_json::Value| {
        format!("{} {}/{}", test["status"], test["score"], test["max_score"])
    };
    let tests: Vec<String> = results["tests"].as_array().unwrap().iter().map(of).collect();
    assert_eq!(tests, [r#""passed" 2.5/2.5"#, r#""failed" 0.0/1.0"#]);
    assert_eq!(results["score"], 2.5);
    assert!(
        cases
            .read("marks.xml")
            .lines()
            .any(|it| it.contains("<testsuite ") && it.contains(" time="))
    );

    cases.write("cases/a.weight", "-1");
    assert!(cases.rungs("test cases/a.tny", "").expect(1).stdout.contains("should hold a number"));
}
