//! `run` and `debug` on a terminal, which `script` provides, and under signals.
#![cfg(target_os = "linux")]

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::support::Folder;

const RUNGS: &str = env!("CARGO_BIN_EXE_rungs");
const CONTROL_C: &str = "\x03";
const ENDLESS: &str = "{ var x : integer put 4711\nwhile true do x := 1 end }";

/// A command that is being typed to. If it never shows what a test waits for, `timeout` ends it.
struct Session(Child);

impl Session {
    fn start(folder: &Folder, arguments: &str) -> Self {
        let mut script = Command::new("timeout");
        script.args([
            "120",
            "script",
            "-qec",
            &format!("exec \"$RUNGS\" {arguments}"),
            "/dev/null",
        ]);
        script.envs([("RUNGS", RUNGS), ("NO_COLOR", "1"), ("TERM", "xterm"), ("SHELL", "/bin/sh")]);
        let piped =
            script.current_dir(folder.path("")).stdin(Stdio::piped()).stdout(Stdio::piped());
        Self(piped.spawn().unwrap())
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let (screen, mut shown) = (self.0.stdout.as_mut().unwrap(), Vec::new());
        while !shown.ends_with(text.as_bytes()) {
            let count = screen.take(1).read_to_end(&mut shown).unwrap();
            assert!(count > 0, "no {text:?} in {:?}", String::from_utf8_lossy(&shown));
        }
        self
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.0.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    fn status(&mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

#[test]
fn output_appears_at_once_and_an_interrupt_says_where_the_program_was() {
    let folder = Folder::with("a.488", ENDLESS);
    for flags in ["tm", "am", "pm", "acc", "um", "pm --stop-after parse"] {
        let mut session = Session::start(&folder, &format!("run a.488 --target {flags}"));
        session.sees("4711").types(CONTROL_C).sees("error[interrupt]").sees("a.488:2:");
        assert_eq!(session.status(), Some(130), "{flags}");
    }
}

#[test]
fn a_wait_for_the_keyboard_can_be_interrupted_too() {
    let folder = Folder::with("a.tny", "read x; write x * 2;\nread y");
    let mut session = Session::start(&folder, "run a.tny");
    session.types("21\n").sees("42").types(CONTROL_C).sees("error[interrupt]").sees("a.tny:2:1");
    assert_eq!(session.status(), Some(130));
}

#[test]
fn a_signal_keeps_what_was_written_to_a_pipe() {
    // The output is just over one buffer long, so its first byte shows that the run is under way.
    let text =
        "{ var i : integer repeat i := i + 1 put i, newline until i = 2000\nwhile true do {} end }";
    let folder = Folder::with("a.488", text);
    let mut run = Command::new(RUNGS);
    run.args(["run", "a.488"])
        .current_dir(folder.path(""))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = run.spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    let done = child.wait_with_output().unwrap();
    assert!(done.stdout.ends_with(b"1999\n2000\n"));
    assert_eq!(done.status.signal(), Some(15));
}

#[test]
fn control_c_at_the_debuggers_prompt_for_input_does_not_end_the_input() {
    let folder = Folder::with("a.tny", "read x; read y; write x * y");
    let mut session = Session::start(&folder, "debug a.tny");
    session.sees("(rungs) ").types("continue\n").sees("input> ").types("101\n").sees("\n");
    session.sees("input> ").types(CONTROL_C).sees("interrupted").sees("(rungs) ");
    session.types("continue\n").sees("input> ").types("7\n").sees("707").sees("(rungs) ");
    assert_eq!(session.types("quit\n").status(), Some(0));
}

#[test]
fn nor_does_it_when_the_start_itself_reads() {
    let folder = Folder::with("a.epl", "in/out x; x := x * 7.");
    let mut session = Session::start(&folder, "debug a.epl");
    session.sees("input> ").types(CONTROL_C).sees("interrupted").sees("(rungs) ");
    session.types("continue\n").sees("input> ").types("101\n").sees("707").sees("(rungs) ");
    assert_eq!(session.types("quit\n").status(), Some(0));
}
