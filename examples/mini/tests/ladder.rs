//! Every rung prints, reads back and runs, and the tools work on them.

mod shown;

use std::io::Write;
use std::process::{Command, Stdio};

use rungs::prelude::*;

/// What the command prints, which must succeed.
#[track_caller]
fn mini(arguments: &str, typed: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mini"));
    command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut running = command.spawn().unwrap();
    running.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
    let done = running.wait_with_output().unwrap();
    assert!(done.status.success(), "{arguments}");
    String::from_utf8(done.stdout).unwrap()
}

#[test]
fn the_programs_give_their_results_and_spliced_ones_agree() {
    let compiler = Compiler::default().with_ladder(mini::ladder());
    compiler.assert_passes("programs");
    compiler.fuzzer().count(100).assert_agrees();
}

#[test]
fn every_rung_reads_back_and_runs() {
    let route = mini::ladder().route(rungs::Variant::Plain).unwrap();
    for pass in route.chain.passes().iter().map(|pass| pass.name()) {
        let dump = mini(&format!("build programs/counter.mini --dump-after={pass}"), "");
        let file = format!("{}/mini.ir", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&file, dump).unwrap();
        assert_eq!(mini(&format!("run {file} --input 40"), ""), "42\n", "{pass}");
    }
}

#[test]
fn the_book_shows_what_the_command_prints() {
    let counter = |command, typed| mini(&format!("{command} programs/counter.mini"), typed);
    shown::is("boxed", &counter("build --dump-after=convert-assignments", ""));
    shown::is("check", &counter("check --input 40", ""));
    let session = "break 4\ncontinue\nframes\n";
    shown::is("debug", &counter("debug --input 40 --stop-after convert-closures", session));
}

#[test]
fn the_page_holds_the_heap() {
    let file = format!("{}/mini.html", env!("CARGO_TARGET_TMPDIR"));
    mini(&format!("explore programs/adders.mini -o {file}"), "");
    assert!(std::fs::read_to_string(file).unwrap().contains(r##"[\"object\",\"#1"##));
}

#[test]
fn its_blocks_are_analysed() {
    assert!(mini("graph programs/sum.mini --interference", "").contains("total"));
}

#[test]
fn uniquify_and_free_variables_take_at_most_twenty_lines() {
    for text in [include_str!("../src/uniquify.rs"), include_str!("../src/uncover_free.rs")] {
        let shown = text.lines().skip_while(|line| !line.contains("ANCHOR:")).skip(1);
        let count = shown.take_while(|line| !line.contains("ANCHOR_END")).count();
        assert!((10..=20).contains(&count), "{count}");
    }
}
