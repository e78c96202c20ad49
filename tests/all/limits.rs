//! Below a limit nothing overflows the host's stack, and past it there is a clear refusal.

use std::fs::File;

use crate::support::{Folder, refusal, rungs};

/// A file's name, and its text in five parts. The second and the fourth are repeated.
const NESTS: &[(&str, [&str; 5])] = &[
    ("a.tny", ["write ", "0 + (", "1", ")", ""]),
    ("a.tny", ["", "repeat ", "write 1", " until 0 < 1", ""]),
    ("a.epl", ["in/out x; if ", "not ", "0 < 1", "", " then x := 1."]),
    ("a.epl", ["in/out x; ", "proc P; ", "x := 1", "; P()", "."]),
    ("a.488", ["", "{", "put 1", "}", ""]),
    ("a.488", ["{ put ", "-", "1", "", "}"]),
    ("a.488", ["{ var a[0..1]: integer put 1 + ", "a[", "0", "]", "}"]),
    ("a.imp", ["", "while x < 1 do ", "x := 1", "", "; write x"]),
    ("a.sum", ["print ", "NOT ", "1", "", ""]),
    ("a.sum", ["", "if 1 then {", "print 1", "}", ""]),
    ("a.pl0", ["", "begin ", "! 1", " end", "."]),
];

const DUMP: &str = "rungs-ir 1 language=tiny target=tm chain=plain pass=parse source=\"a\"\n";

fn nest([before, open, inside, close, after]: [&str; 5], depth: usize) -> String {
    format!("{before}{}{inside}{}{after}", open.repeat(depth), close.repeat(depth))
}

fn brackets(depth: usize) -> String {
    format!("{}x + 1{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn a_thousand_levels_of_nesting_are_allowed() {
    let tiny = format!(
        "{} write {} {}",
        "if 0 < 1 then ".repeat(1000),
        brackets(1000),
        "end ".repeat(1000)
    );
    assert_eq!(rungs("run", "a.tny", tiny, "").expect(0).stdout, "1\n");
    let epl = format!(
        "in/out x; {} x := {} {}.",
        "if 0 < 1 then [".repeat(1000),
        brackets(1000),
        "]".repeat(1000)
    );
    assert_eq!(rungs("run", "a.epl", epl, "0").expect(0).stdout, "1\n");
}

#[test]
fn deeper_nesting_is_refused() {
    for depth in [1001, 1_000_000] {
        assert!(refusal("a.tny", format!("write {}", brackets(depth))).starts_with("error[limit]"));
    }
    assert!(
        refusal("a.epl", format!("in/out x; {} x := 1.", "[".repeat(1001)))
            .starts_with("error[limit]")
    );
}

#[test]
fn a_long_sum_is_not_nesting() {
    let dump =
        rungs("build --dump-after=parse", "a.tny", format!("write 0{}", " + 1".repeat(20_000)), "")
            .expect(0);
    assert_eq!(rungs("run", "a.ir", dump.stdout, "").expect(0).stdout, "20000\n");
}

#[test]
fn a_huge_address_is_refused_before_any_memory_is_taken() {
    assert!(refusal("a.am", "2000000000: RET;").starts_with("error[limit]"));
    rungs("run", "a.tm", "* rungs: memory 2000000000\n1999999999: HALT 0,0,0", "").expect(5);
}

#[test]
fn each_construct_may_be_nested_up_to_the_limit() {
    for &(file, parts) in NESTS {
        let ran = rungs("run --target am", file, nest(parts, 1000), "0").expect(0);
        assert_eq!(ran.stdout.trim(), "1");
        assert!(refusal(file, nest(parts, 1002)).starts_with("error[limit]"), "{parts:?}");
    }
}

#[test]
fn a_chain_of_operators_has_a_limit_in_source_and_in_dumps() {
    let chain = |length| format!("write (0{0}){0}", "+1".repeat(length));
    assert!(refusal("a.tny", chain(100_001)).contains("more than 200000 operators"));
    let dump = format!("{DUMP}begin {} end", chain(125_001));
    assert!(refusal("a.ir", dump).contains("more than 250000 deep"));
}

#[test]
fn a_huge_number_is_refused_in_a_few_lines() {
    let digits = "9".repeat(400_000);
    let files = [
        ("a.imp", format!("write {digits}")),
        ("a.am", format!("LIT({digits})")),
        ("a.pm", format!("PUSH {digits}")),
        ("a.ir", format!("{DUMP}begin write {digits} end")),
    ];
    for (file, text) in files {
        let message = refusal(file, text);
        assert!(message.len() < 500 && message.contains(&format!("{file}:")), "{file}");
    }
}

#[test]
fn errors_past_a_hundred_are_counted() {
    let messages = refusal("a.488", format!("{{{}}}", "put x\n".repeat(130)));
    assert_eq!(messages.matches("is not declared").count(), 100);
    assert!(messages.ends_with("error[name]: 30 more are not shown\n"), "{messages}");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let folder = Folder::with("a.tny", "");
    File::create(folder.path("a.tny")).unwrap().set_len(257 << 20).unwrap();
    assert_eq!(folder.rungs("run a.tny", "").expect(1).error(), Some("limit"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_on_memory_gives_a_message() {
    let rows = [
        ("run /dev/zero", String::new(), "limit"),
        ("run a.am", "* rungs: in/out 0\nCALL(1,0,5000);".to_owned(), "budget"),
        ("run a.tm", "* rungs: memory 200000000\n0: HALT 0,0,0".to_owned(), "budget"),
        (
            "check a.488 --target am",
            "{ proc p() { var a[99999]: integer p() } p() }".to_owned(),
            "budget",
        ),
        (
            "build a.488 --target acc",
            "{ var a[1000,1000]: integer get a[1,1] }".to_owned(),
            "limit",
        ),
        ("build a.tny", "write 1 + 1;".repeat(100_000), "limit"),
    ];
    for (command, text, kind) in rows {
        let file = command.split(' ').nth(1).filter(|file| file.starts_with('a')).unwrap_or("a");
        let folder = Folder::with(file, text);
        let ran = std::process::Command::new("sh")
            .args(["-c", &format!("ulimit -v 262144; exec \"$0\" {command}")])
            .arg(env!("CARGO_BIN_EXE_rungs"))
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let status = if kind == "limit" { 1 } else { 5 };
        assert_eq!(ran.status.code(), Some(status), "{command}: {ran:?}");
    }
}
