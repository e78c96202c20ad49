//! The tools work on shunt as on any machine. `UPDATE_EXPECT=1` rewrites the files in `shown`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

// ANCHOR: tools
#[test]
fn the_examples_give_their_results() {
    succeeds("test ../programs --target shunt");
}

#[test]
fn generated_programs_agree() {
    let printed = succeeds("fuzz --target shunt --count 60 --seed 1");
    assert!(printed.contains("all rungs agree on 60 programs"), "{printed}");
}
// ANCHOR_END: tools

#[test]
fn the_book_shows_what_the_command_prints() {
    for (file, command) in [
        ("shown/countdown.txt", "run countdown.shunt --input 3"),
        ("shown/select.txt", "build double.pl0 --target shunt --dump-after=select"),
        ("shown/check.txt", "check double.pl0 --target shunt --input 21"),
    ] {
        let printed = succeeds(command);
        if env::var_os("UPDATE_EXPECT").is_some() {
            fs::write(file, &printed).unwrap();
        }
        assert_eq!(printed, fs::read_to_string(file).unwrap(), "{file}");
    }
}

#[test]
fn a_trap_points_at_its_line_and_survives_in_the_built_file() {
    for (trap, text) in [
        ("divide", "{ var x : integer\n put 1 / x }"),
        ("bounds", "{ var a[1..3] : integer\n a[4] := 1 }"),
        ("input", "{ var x : integer\n get x }"),
        ("undefined", "{\n func f() : integer { if false then result 1 fi } put f() }"),
        ("stack", "{\n proc p() { var a[1..1000] : integer p() } p() }"),
    ] {
        let source = saved(&format!("{trap}.488"), text);
        let built = source.with_extension("shunt");
        let (source, built) = (source.to_str().unwrap(), built.to_str().unwrap());
        assert_eq!(shunt(&["build", source, "--target", "shunt"]), (0, String::new()));
        for (file, place) in [(source, ".488:2:"), (built, ".shunt:")] {
            let (status, printed) = shunt(&["run", file, "--target", "shunt"]);
            let is_right = printed.contains(&format!("error[{trap}]")) && printed.contains(place);
            assert!(status == 3 && is_right, "{printed}");
        }
    }
}

#[test]
fn wrong_code_is_refused_or_traps() {
    for (text, message) in [
        ("1 -> 2", "expected a port, found `2`"),
        ("1 => left", "expected `->`, found `=`"),
        ("(%) -> left", "expected an operator, found `%`"),
        ("& -> goto", "expected a label"),
        ("&main -> goto", "expected an address, found `main`"),
        ("4294967296 -> io", "expected a word"),
        ("99999999999: 1 -> halt", "error[limit]"),
        ("-1 -> goto", "error[instruction]"),
        ("stack -> io", "error[memory]"),
        ("frame[-1] -> io", "error[memory]"),
        ("2147483647 -> grow", "error[stack]"),
    ] {
        let (_, printed) = shunt(&["run", saved("wrong.shunt", text).to_str().unwrap()]);
        assert!(printed.contains(message) && printed.contains("wrong.shunt:1:"), "{printed}");
    }
}

/// Runs the command, and gives its exit status and all that it printed.
fn shunt(arguments: &[&str]) -> (i32, String) {
    let done = Command::new(env!("CARGO_BIN_EXE_shunt")).args(arguments).output().unwrap();
    (done.status.code().unwrap(), String::from_utf8([done.stdout, done.stderr].concat()).unwrap())
}

#[track_caller]
fn succeeds(command: &str) -> String {
    let (status, printed) = shunt(&command.split(' ').collect::<Vec<_>>());
    assert_eq!(status, 0, "{printed}");
    printed
}

fn saved(name: &str, text: &str) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&file, text).unwrap();
    file
}
