//! Every subcommand works on a ladder.
#![cfg(unix)]

use std::process::{Command, Stdio};

use rungs::Variant;
use rungs::fuzz::Problem;
use rungs::prelude::*;
use tempfile::TempDir;

const FILES: [(&str, &str); 5] = [
    ("a.tow", "(let x read\n  (show (twice read))\n  (show x))\n"),
    ("a.in", "3 4"),
    ("unbound.txt", "(show (twice y))"),
    ("unlucky.txt", "(show 13)"),
    ("a.txt", "write 5"),
];

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    FILES.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

/// Runs a script in a fresh folder, with the input `3 4` unless it gives another. It must end with
/// this status, and print each of these texts.
#[track_caller]
fn shell(script: &str, status: i32, texts: &[&str]) -> String {
    let (folder, tower) = (folder(), env!("CARGO_BIN_EXE_tower"));
    let (binaries, path) = (tower.trim_end_matches("tower"), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1 <a.in; {script}")]).current_dir(&folder);
    let done = shell
        .env("PATH", format!("{binaries}:{path}"))
        .env_remove("RUST_BACKTRACE")
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let printed = String::from_utf8(done.stdout).unwrap();
    assert_eq!(done.status.code(), Some(status), "{printed}");
    texts.iter().for_each(|text| assert!(printed.contains(text), "no {text:?} in\n{printed}"));
    printed
}

#[test]
fn it_runs_and_is_checked_and_listed() {
    assert_eq!(shell("tower run a.tow", 0, &[]), "8\n3\n");
    shell("tower check a.tow --target all", 0, &["all 4 rungs agree"]);
    shell("FAULT=repeats tower check a.tow --json", 4, &[r#""blamed":"lower-twice""#]);
    shell("tower passes", 0, &["uniquify", "Turns `twice` into a product."]);
    shell("tower completions bash", 0, &["lower-twice", "\"tower\""]);
}

#[test]
fn it_is_stepped_through_and_explored() {
    let debug = "printf 'break 3\\ncontinue\\nprint x\\n' | tower debug a.tow --input '3 4'";
    shell(debug, 0, &["8\n", "= 3"]);
    shell("tower explore a.tow && cat a.html", 0, &["wrote a.html", r#""pass":"lower-twice""#]);
}

#[test]
fn its_verifier_refuses_what_no_pass_checks() {
    shell("tower check unbound.txt --lang tower", 1, &["`y`", "unbound.txt:1:14"]);
    shell("tower run unbound.txt --lang tower --stop-after parse", 1, &["`y`"]);
}

#[test]
fn its_dumps_go_on_and_without_a_machine_it_builds_one() {
    shell("tower build a.tow --dump-after=parse >b.ir && tower check b.ir", 0, &["all 4 rungs"]);
    shell("tower build a.tow && cat a.ir && tower run a.ir", 0, &["pass=unlucky", "8\n3\n"]);
    shell("tower check a.tow --insert-after 'lower-twice=sed s/\\*/+/'", 4, &["`external` is"]);
    shell("tower check a.tow --replace uniquify=cat", 0, &["external"]);
}

#[test]
fn its_machine_wins_the_files_and_leaves_the_other_languages_theirs() {
    let built = "export COMPANY=; tower build a.tow && head -1 a.tm && tower run a.tm";
    shell(built, 0, &["(let x", "8\n3\n"]);
    shell("COMPANY= tower check a.tow --target all", 0, &["all 4 rungs agree"]);
    shell("COMPANY= tower check a.txt --lang tiny --target tm", 0, &["backpatch"]);
}

#[test]
fn what_it_lacks_is_wrong_usage() {
    shell("tower run a.tow -O", 2, &["tower has no chain for `-O`"]);
    shell("tower test . --textbook", 2, &["tower has no chain for `--textbook`"]);
    shell("tower run a.tow --target tm", 2, &["there is no target `tm`"]);
    for command in ["check a.tow", "test .", "fuzz --lang tower"] {
        shell(&format!("COMPANY= tower {command} --target am"), 2, &["for tm alone, not for am"]);
    }
}

#[test]
fn its_cases_are_recorded_and_tested() {
    let record = "cp unlucky.txt b.tow; tower test . --record && cat a.out";
    shell(
        &format!("{record} && tower test . --target all"),
        0,
        &["8\n3\n", "b.reject", "2 passed"],
    );
    shell(&format!("{record} && FAULT=repeats tower test ."), 4, &["`lower-twice` is wrong"]);
}

#[test]
fn its_generator_finds_a_fault_and_the_command_shows_it_again() {
    let fuzz = "export COMPANY= FAULT=repeats; tower fuzz --lang tower --count 9 --out found";
    let found = shell(&format!("{fuzz} --stop-after lower-twice"), 4, &["(show (twice read))"]);
    let again = found.lines().last().unwrap();
    assert!(again.contains("--stop-after=lower-twice"), "{again}");
    shell(&format!("{fuzz} >log; {again}"), 4, &["`lower-twice` is wrong"]);
    shell("FAULT=repeats tower shrink a.tow", 4, &["(show (twice read))\n"]);
}

#[test]
fn a_later_pass_that_is_unwritten_does_not_matter() {
    let early = |command| format!("FAULT=unwritten tower {command} --stop-after uniquify");
    shell("FAULT=unwritten tower check a.tow", 4, &["`lower-twice` is wrong: it panics"]);
    shell(&early("run a.tow"), 0, &["8\n3\n"]);
    shell(&early("check a.tow"), 0, &["all 2 rungs agree"]);
    shell(&early("explore a.tow"), 0, &["all 2 rungs agree"]);
    shell(&early("shrink a.tow"), 0, &["nothing to shrink"]);
    shell(&format!("echo continue | {} --input '3 4'", early("debug a.tow")), 0, &["halted"]);
    shell(&format!("COMPANY= {}", early("fuzz --count 9")), 0, &["agree on 9 programs"]);
    shell(&format!("tower build a.tow --dump-after=parse >b.ir; {}", early("check b.ir")), 0, &[]);
    let refused = "echo '(show (twice 13))' >b.tow; touch b.reject";
    shell(&format!("{refused}; {}", early("test .")), 0, &["2 passed"]);
}

#[test]
fn a_chain_that_stops_early_still_refuses_and_blames_nobody() {
    let early = "--lang tower --stop-after uniquify";
    shell(&format!("tower check unlucky.txt {early}"), 1, &["error[unlucky]"]);
    shell(&format!("FAULT=unwritten tower check unbound.txt {early}"), 1, &["`y`"]);
    shell("touch a.reject; tower test . --stop-after uniquify", 4, &["should be refused"]);
    shell("tower test . --stop-after uniquefy", 2, &["uniquify"]);
}

#[test]
fn faults_that_no_sample_shows_are_found_by_splicing_and_shrunk() {
    for (fault, pass) in [("captures", "uniquify"), ("repeats", "lower-twice")] {
        let compiler = Compiler::default().with_ladder(tower::ladder(fault));
        for sample in tower::SAMPLES {
            let report = compiler.check(&Source::new("a.tow", sample), "tower", "3 4").unwrap();
            assert_eq!(report.blamed_pass(), None);
        }
        let found = compiler.fuzzer().run(&|_| {}).unwrap().found.unwrap();
        let Problem::Fault(shrunk) = &found.problem else { panic!("{found}") };
        assert_eq!(shrunk.report.blamed_pass(), Some(pass));
        assert!(shrunk.source.text().lines().count() <= 4, "{found}");
    }
}

#[test]
fn spliced_programs_are_valid_and_end() {
    shell("tower fuzz --count 30", 0, &["agree on 30 programs in tower, from seed 0\n"]);
}

#[test]
fn samples_come_from_a_folder_too() {
    shell(
        "FAULT=repeats COMPANY= tower fuzz --samples . --json",
        4,
        &[r#""blamed":"lower-twice""#],
    );
    shell("COMPANY= tower fuzz --samples . --lang tiny", 2, &["has no valid program"]);
    shell(
        "cp unbound.txt b.tow; tower fuzz --samples .",
        1,
        &["a sample is refused", "b.tow:1:14"],
    );
}

#[test]
fn a_pass_that_hangs_is_named() {
    let hangs = |command| format!("FAULT=hangs tower {command} --timeout 1");
    shell(&hangs("check a.tow"), 4, &["`lower-twice` is wrong: it gives no answer in 1 s"]);
    shell(&hangs("fuzz"), 4, &["`lower-twice` is wrong: it gives no answer", "(twice 0)"]);
    shell(&hangs("test . --stop-after uniquify"), 0, &["1 passed"]);
}

#[test]
fn a_pass_that_overflows_its_stack_is_named() {
    let overflows = |command| format!("FAULT=overflows tower {command}");
    shell(&overflows("check a.tow --json"), 4, &[r#""blamed":"lower-twice""#, "it overflows its"]);
    shell(&overflows("shrink a.tow"), 4, &["it overflows its stack", "(show (twice read))"]);
    shell(&overflows("run a.tow --stop-after uniquify"), 0, &["8\n3\n"]);
}

#[test]
fn it_is_edited_compiled_and_tested_from_rust() -> Result<(), Diagnostic> {
    let compiler = Compiler::default().with_ladder(tower::ladder("unwritten"));
    let source = Source::new("a.tow", FILES[0].1);
    assert_eq!(compiler.check(&source, "tower", "3 4")?.blamed_pass(), Some("lower-twice"));
    compiler.assert_passes_up_to(folder(), "uniquify");
    assert!(compiler.clone().edit_ladder("tower", |chain| chain.remove("parse")).is_err());

    let shorter = compiler.edit_ladder("tower", |chain| chain.stop_after("uniquify"))?;
    shorter.assert_passes(folder());
    assert_eq!(shorter.ladders()[0].route(Variant::Plain)?.compile(&source)?.len(), 2);
    Ok(())
}

#[test]
fn it_has_an_optimising_chain_only_if_it_is_given_one() {
    let parse = || Chain::new(Parse::<rungs::ir::source::Tree>::default());
    let plain = Ladder::new("a", "a", Word::Unbounded, parse());
    assert!(plain.route(Variant::Optimising).is_err());
    let both = plain.with_optimising(parse().followed_by(rungs::standard::checks()));
    let length = |variant| both.route(variant).unwrap().chain.passes().len();
    assert_eq!([Variant::Plain, Variant::Optimising].map(length), [1, 3]);
}

#[test]
fn the_language_that_is_added_last_wins_its_extension() {
    let chain = || Chain::new(Parse::<rungs::ir::source::Tree>::default());
    let mine = |name, extension| Ladder::new(name, extension, Word::Unbounded, chain());
    let compiler = Compiler::standard().with_ladder(mine("a", "tny")).with_ladder(mine("b", "am"));
    let owner = |all: &Compiler, file: &str| all.front_end_for(file.as_ref()).unwrap().name;
    assert_eq!([owner(&compiler, "x.tny"), owner(&compiler, "x.am")], ["a", "b"]);
    assert!(compiler.target_for("x.am".as_ref()).is_none());
    assert_eq!(compiler.front_ends().len(), Compiler::standard().front_ends().len());
    assert_eq!(
        owner(&compiler.with_front_end(FrontEnd::new("c", "tny", "tm", chain())), "x.tny"),
        "c"
    );
}
