//! The debugger follows shunt's calls, though shunt has no code for that.

use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn the_debugger_stops_at_a_line_and_names_the_open_calls() {
    let mut debugger = Command::new(env!("CARGO_BIN_EXE_shunt"))
        .args(["debug", "../programs/scopes.epl", "--target", "shunt", "--input", "4"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let commands = b"break 5\ncontinue\nframes\nback 2\nstate\ndelete\ncontinue";
    debugger.stdin.take().unwrap().write_all(commands).unwrap();
    let printed = String::from_utf8(debugger.wait_with_output().unwrap().stdout).unwrap();
    for wanted in [
        "breakpoint 1\nline 5: sum := sum + x;",
        "#2 Add, static link to #0, dynamic link to #1",
        "#1 Shadow, static link to #0, dynamic link to #0",
        "\npointer ",
        "\n5\nthe program has halted",
    ] {
        assert!(printed.contains(wanted), "{wanted}: {printed}");
    }
}
