//! The command line: its flags, its files and its exit statuses.

use expect_test::expect;

use crate::support::{Folder, rungs};

const ECHO: &str = "read x; write x";

#[test]
fn a_trap_keeps_the_output_and_points_at_its_source_on_every_rung() {
    for pass in ["parse", "flatten", "select", "backpatch"] {
        let ran =
            rungs(&format!("run --stop-after {pass}"), "a.tny", "write 1;\nwrite 2 + 1 / x", "")
                .expect(3);
        assert_eq!(ran.stdout, "1\n");
        expect![[r#"
            error[divide]: division by zero
             --> a.tny:2:11
              |
            2 | write 2 + 1 / x
              |           ^^^^^
        "#]]
        .assert_eq(&ran.stderr);
    }
}

#[test]
fn input_comes_from_the_flag_or_else_from_standard_input() {
    assert_eq!(rungs("run --input -7", "a.tny", ECHO, "1").stdout, "-7\n");
    for bad in ["", "12x", "--1", "1.5"] {
        assert_eq!(rungs("run", "a.tny", ECHO, bad).expect(3).error(), Some("input"));
    }
}

#[test]
fn a_built_file_stands_beside_its_source_and_behaves_as_that_does() {
    let folder = Folder::with("my.first.TNY", ECHO);
    folder.rungs("build my.first.TNY", "").expect(0);
    assert_eq!(folder.rungs("run my.first.tm", "8").expect(0).stdout, "8\n");
}

#[test]
fn a_failed_build_leaves_the_output_file_as_it_was() {
    let folder = Folder::with("a.tny", "write");
    folder.write("a.tm", "precious");
    folder.rungs("build a.tny", "").expect(1);
    assert_eq!(folder.read("a.tm"), "precious");
}

#[test]
fn a_build_never_replaces_its_own_source() {
    let folder = Folder::with("a.tm", ECHO);
    folder.rungs("build a.tm --lang tiny", "").expect(2);
    folder.rungs("build a.tm --lang tiny -o ./a.tm", "").expect(2);
    assert_eq!(folder.read("a.tm"), ECHO);
}

#[test]
fn a_file_of_the_wrong_kind_gets_advice() {
    let folder = Folder::with("a.tny", ECHO);
    folder.rungs("build a.tny", "").expect(0);
    let commands = [
        ("build a.tny -o a.am", 0),
        ("build a.tny -o a.ir", 0),
        ("build a.tm", 2),
        ("graph a.tm", 2),
        ("run a.tny --target all", 2),
    ];
    let told = commands.map(|(command, code)| folder.rungs(command, "").expect(code).stderr);
    expect![[r#"
        warning[usage]: `a.am` will hold code for tm
         |
         = help: `--target am` builds for am
        warning[usage]: `a.ir` will hold code for tm
         |
         = help: dumps go to standard output; save one with `>`
        error[usage]: `a.tm` is machine code already
         |
         = help: `rungs run` runs it
        error[usage]: machine code has no graph; give the source that it was built from
        error[usage]: this takes one target at a time
         |
         = help: `--target all` is for `check`, `fuzz` and `test`
    "#]]
    .assert_eq(&told.concat());
}

#[test]
fn dumping_writes_a_file_only_when_asked() {
    let folder = Folder::with("a.tny", ECHO);
    folder.rungs("build a.tny --dump-after=link", "").expect(0);
    assert!(!folder.path("a.tm").exists());
    let ran = folder.rungs("run a.tny --dump-after=link", "3");
    assert!(ran.stdout == "3\n" && ran.stderr.starts_with("rungs-ir 1 "), "{ran:?}");
}

#[test]
fn wrong_usage_says_what_was_meant() {
    let commands = [
        "run --stop-after frame-layuot",
        "run --lang tinny",
        "run --textbook --target am",
        "build --diff",
    ];
    let told = commands.map(|command| rungs(command, "a.tny", ECHO, "").expect(2).stderr);
    expect![[r#"
        error[usage]: this chain has no pass `frame-layuot`
         |
         = help: did you mean `frame-layout`?
        error[usage]: there is no language `tinny`
         |
         = help: did you mean `tiny`?
        error[usage]: the textbook compiles tiny for tm alone, not for am
    "#]]
    .assert_eq(&told[..3].concat());
}

#[test]
fn a_budget_that_runs_out_gives_no_verdict() {
    let endless = "repeat x := x + 1 until 1 = 0";
    assert_eq!(
        rungs("run --max-steps 1000", "a.tny", endless, "").expect(5).error(),
        Some("budget")
    );
    rungs("check --max-steps 1000", "a.tny", endless, "").expect(5);
    rungs("run --max-memory 1M", "a.am", "1: LIT(1); JMP(1);", "").expect(5);
    rungs("run --target am", "a.tny", "x := 2; repeat x := x * x until 1 = 0", "").expect(5);
}

#[test]
fn stats_and_times_go_to_standard_error() {
    assert_eq!(rungs("run --stats", "a.tny", ECHO, "1").stderr, "instructions: 7\nsteps: 7\n");
    let times = rungs("build --time-passes -o -", "a.tny", ECHO, "").stderr;
    assert!(times.lines().last().unwrap().ends_with(" ms  backpatch"), "{times}");
}

#[test]
fn json_has_one_line_for_each_target() {
    let lines = rungs("check --json --target all", "a.tny", ECHO, "1").expect(0).stdout;
    assert_eq!(lines.lines().count(), rungs::Compiler::standard().targets().len());
    let first: serde_json::Value = serde_json::from_str(lines.lines().next().unwrap()).unwrap();
    assert_eq!((&first["verdict"], &first["blamed"]), (&"agree".into(), &serde_json::Value::Null));
    assert_eq!(
        (&first["stages"][0]["pass"], &first["stages"][0]["output"]),
        (&"parse".into(), &"1\n".into())
    );
}

#[test]
fn every_chain_has_the_seven_passes_in_order() {
    const SEVEN: [&str; 7] =
        ["parse", "resolve", "frame-layout", "flatten", "select", "link", "backpatch"];
    for target in rungs::Compiler::standard().targets() {
        let table =
            rungs(&format!("passes --target {}", target.name), "a.tny", "", "").expect(0).stdout;
        let names = table.lines().filter_map(|row| row.split(' ').next());
        assert_eq!(names.filter(|name| SEVEN.contains(name)).collect::<Vec<_>>(), SEVEN);
    }
}

#[test]
fn a_wrong_subcommand_gets_the_nearest_and_a_file_gets_run() {
    let folder = Folder::with("a.tny", ECHO);
    assert!(folder.rungs("rnu a.tny", "").expect(2).stderr.contains("`run`"));
    assert!(folder.rungs("a.tny", "").expect(2).stderr.contains("`rungs run a.tny`"));
}

#[cfg(feature = "completions")]
#[test]
fn completions_know_the_targets_and_the_passes() {
    let script = Folder::with("a.tny", ECHO).rungs("completions bash", "").expect(0).stdout;
    assert!(script.contains("acc all am") && script.contains("pm tm um"));
    assert!(script.contains("frame-layout"));
}
