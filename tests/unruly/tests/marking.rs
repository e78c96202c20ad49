use std::fs;
use std::process::Command;

#[test]
fn a_pass_that_panics_hangs_overflows_eats_memory_or_exits_fails_that_case_alone() {
    let folder = tempfile::tempdir().unwrap();
    for number in 1..=6 {
        fs::write(folder.path().join(format!("{number}.tny")), format!("write {number}")).unwrap();
    }
    let mut test = Command::new(env!("CARGO_BIN_EXE_unruly"));
    let done = test.args(["test", "--json", "--timeout=3"]).arg(folder.path()).output().unwrap();

    let lines = done.stdout.split_inclusive(|&byte| byte == b'\n');
    let marks = lines.map(|line| serde_json::from_slice::<serde_json::Value>(line).unwrap());
    let marks: Vec<_> = marks.map(|it| format!("{} {}", it["mark"], it["blamed"])).collect();
    assert_eq!(marks[..5], [r#""failed" "unruly""#; 5]);
    assert_eq!((&marks[5][..], done.status.code()), (r#""passed" null"#, Some(4)));
}
