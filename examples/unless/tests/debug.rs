use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn the_debugger_steps_through_the_new_statement() {
    let mut debugger = Command::new(env!("CARGO_BIN_EXE_unless"))
        .args(["debug", "absolute.sug", "--stop-after", "parse", "--input", "-5"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    debugger.stdin.take().unwrap().write_all(b"step 2\nprint n\nstep 2\nprint n").unwrap();
    let printed = String::from_utf8(debugger.wait_with_output().unwrap().stdout).unwrap();
    let (before, after) = printed.split_once("n = -5\n").expect(&printed);
    assert!(before.contains("ifnot") && after.ends_with("n = 5\n"), "{printed}");
}
