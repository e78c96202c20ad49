use std::process::Command;

#[test]
fn the_new_statement_runs_on_every_rung_of_every_machine() {
    let arguments = ["check", "absolute.sug", "--target", "all", "--input", "-5"];
    let done = Command::new(env!("CARGO_BIN_EXE_unless")).args(arguments).output().unwrap();
    let table = String::from_utf8(done.stdout).unwrap();
    assert!(done.status.success() && table.contains("lower-unless"), "{table}");
    for target in ["tm:", "am:"] {
        let verdict = table.lines().find(|line| line.starts_with(target)).unwrap();
        assert!(verdict.ends_with(r#"rungs agree; each prints "5\n" and halts"#), "{verdict}");
    }
}
