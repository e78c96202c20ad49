//! Whole programs, on every rung of every target.

use std::fs;
use std::path::PathBuf;

use rungs::check::Verdict;
use rungs::prelude::*;

use crate::support::repository;

/// The standard compiler, which also takes the shared source language in its own notation.
pub fn compiler() -> Compiler {
    Compiler::standard().with_front_end(FrontEnd::new(
        "rung",
        "rung",
        "tm",
        Chain::new(Parse::default()),
    ))
}

pub fn programs(folder: &str) -> Vec<PathBuf> {
    let files = fs::read_dir(repository(folder)).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = files.filter(|file| compiler().front_end_for(file).is_ok()).collect();
    assert!(!programs.is_empty());
    programs
}

fn give_their_results(folder: &str) {
    let compiler = compiler();
    for file in programs(folder) {
        let beside = |extension| fs::read_to_string(file.with_extension(extension)).ok();
        let source = Source::new(file.to_str().unwrap(), fs::read(&file).unwrap());
        let end =
            beside("trap").map_or("halts".to_owned(), |trap| format!("traps `{}`", trap.trim()));
        for target in compiler.targets() {
            let report =
                compiler.check(&source, target.name, beside("in").unwrap_or_default()).unwrap();
            let did = report.behaviour().unwrap();
            assert_eq!(
                (
                    report.verdict(),
                    String::from_utf8_lossy(&did.output).into_owned(),
                    did.stop.to_string()
                ),
                (Verdict::Agree, beside("out").unwrap(), end.clone()),
                "{file:?} on {}, blaming {:?}",
                target.name,
                report.blamed_pass()
            );
        }
    }
}

#[test]
fn the_examples_give_their_results() {
    give_their_results("examples/programs");
}

#[test]
fn all_that_the_shared_language_can_say_works_everywhere() {
    give_their_results("tests/all/programs");
}
