//! Passes in any language, and the commands that hunt for their faults.
#![cfg(unix)]

use expect_test::expect;
use rungs::{Compiler, Variant};

use crate::support::{Folder, Ran};

const PROGRAM: &str = "read x;\nrepeat\n  write x - 1;\n  x := x / 2\nuntil x < 1";
/// Wrong wherever a program subtracts.
const ADDS: &str = "booleans=sed 's/ - / + /'";

fn run(arguments: &[&str]) -> Ran {
    Folder::with("a.tny", PROGRAM).rungs_with(arguments, "4")
}

#[test]
fn a_command_can_follow_every_rung_of_every_target() {
    for target in Compiler::standard().targets() {
        let passes = target.chain(Variant::Plain).passes().iter().map(|pass| pass.name());
        let flags: Vec<_> = ["parse"]
            .into_iter()
            .chain(passes)
            .map(|pass| format!("--insert-after={pass}=cat"))
            .collect();
        let mut arguments = vec!["run", "a.tny", "--target", target.name];
        arguments.extend(flags.iter().map(String::as_str));
        assert_eq!(run(&arguments).expect(0).stdout, "3\n1\n0\n");
    }
}

#[test]
fn a_command_can_replace_a_pass() {
    let lower_repeat =
        "lower-repeat=sed 's/^ *repeat/loop/; s/until \\(.*\\) @.*/exit when \\1 end/'";
    let table = run(&["check", "a.tny", "--replace", lower_repeat]).expect(0).stdout;
    assert!(table.contains("external") && !table.contains("lower-repeat"), "{table}");
}

#[test]
fn its_dump_goes_on_without_it() {
    let dump = run(&["build", "a.tny", "--insert-after", ADDS, "--dump-after=external"]).stdout;
    assert!(dump.contains(" pass=external as=booleans "), "{dump}");
    assert_eq!(Folder::with("x.ir", dump).rungs("run x.ir", "1").expect(0).stdout, "2\n");
}

#[test]
fn a_command_that_goes_wrong_in_any_way_is_blamed() {
    let commands = [
        "echo oops >&2; exit 3",
        "sleep 60 | cat",
        "yes",
        "true",
        "head -n 9",
        "sed 's/goto loop/goto lop/; s/else loop/else lop/'",
    ];
    let reasons = commands.map(|command| {
        let (flag, timeout) =
            (format!("flatten={command}"), if command.starts_with("sleep") { "0.2" } else { "60" });
        let line =
            run(&["check", "a.tny", "--json", "--timeout", timeout, "--insert-after", &flag])
                .expect(4)
                .stdout;
        let check: serde_json::Value = serde_json::from_str(&line).unwrap();
        assert_eq!(check["blamed"], "external");
        let reason =
            check["stages"].as_array().unwrap().last().unwrap()["reason"].as_str().unwrap();
        reason.lines().take(2).collect::<Vec<_>>().join(" / ")
    });
    expect![[r#"
        it fails with exit status: 3 / oops
        it gives no answer in 0.2 s
        it prints without end
        its output cannot be read back / error[syntax]: this is not a dump
        its output cannot be read back / error[syntax]: expected `end`, found the end
        its output is not valid: there is no label `lop.1` in this routine"#]]
    .assert_eq(&reasons.join("\n"));
    run(&["build", "a.tny", "--insert-after", "flatten=false"]).expect(4);
}

#[test]
fn a_loop_that_prints_ever_longer_numbers_is_stopped_early() {
    let folder = Folder::with("a.tny", "x := 1; repeat x := x + x; write x until 9 < x");
    let arguments =
        ["check", "a.tny", "--target=am", "--insert-after", "booleans=sed '/exit when/d'"];
    assert!(folder.rungs_with(&arguments, "").expect(4).stdout.contains("goes on printing"));
}

#[test]
fn a_bad_program_is_still_the_users_mistake() {
    let folder = Folder::with("a.epl", "in/out x; y := 1.");
    for flag in ["--insert-after=parse=cat", "--replace=resolve=cat"] {
        assert_eq!(
            folder.rungs(&format!("check a.epl {flag}"), "1").expect(1).error(),
            Some("name")
        );
    }
}

#[test]
fn shrink_prints_the_program_and_the_command_that_repeats_the_failure() {
    let ran = run(&["shrink", "a.tny", "--insert-after", ADDS]).expect(4);
    assert_eq!(ran.stdout, "write 0 - 1\n");
    let command =
        r"check shrunk.tny --target=tm --insert-after 'booleans=sed '\''s/ - / + /'\''' --input ''";
    assert!(ran.stderr.trim_end().ends_with(command), "{}", ran.stderr);
    let line = run(&["shrink", "a.tny", "--json", "--insert-after", ADDS]).expect(4).stdout;
    let line: serde_json::Value = line.parse().unwrap();
    assert_eq!([&line["blamed"], &line["program"]], ["external", &ran.stdout]);
    assert_eq!(run(&["shrink", "a.tny"]).expect(0).stdout, "");
}

#[test]
fn fuzz_saves_its_failure_as_a_case() {
    let folder = Folder::with(".keep", "");
    let line = folder
        .rungs_with(&["fuzz", "--lang=imp", "--json", "--out=found", "--insert-after", ADDS], "")
        .expect(4)
        .stdout;
    assert!(line.starts_with(r#"{"verdict":"differ","blamed":"external","#), "{line}");
    folder.rungs("test found", "").expect(0);
    folder.rungs_with(&["test", "found", "--insert-after", ADDS], "").expect(4);
}
