//! The files that a release wrote still open. See `tests/released/README.md`.

use std::fs;

use crate::support::{Folder, Ran, repository};

/// Each folder, its program's input, and the output and the trap that this gives.
const SAMPLES: [(&str, &str, &str, Option<&str>); 8] = [
    ("0.1/arrays", "-1", "1 \n0 \n6 \n", Some("bounds")),
    ("0.1/frames", "5", "2\n", None),
    ("0.1/frames", "0", "", Some("divide")),
    ("0.1/bytes", "9", "é 4000000004", None),
    ("0.1/bytes", "-9", "", Some("input")),
    ("0.1.1/arrays", "-1", "1 \n0 \n6 \n", Some("bounds")),
    ("0.1.1/closures", "5", "42\n", None),
    ("0.1.1/closures", "", "", Some("input")),
];

fn released(path: &str) -> String {
    repository("tests/released").join(path).to_str().unwrap().to_owned()
}

fn rungs(arguments: &[&str], input: &str) -> Ran {
    Folder::with("empty", "").rungs_with(arguments, input)
}

#[test]
fn dumps_and_built_files_behave_as_their_source_does() {
    for (folder, input, output, trap) in SAMPLES {
        for file in fs::read_dir(released(folder)).unwrap().map(|entry| entry.unwrap().path()) {
            let ran = rungs(&["run", file.to_str().unwrap()], input);
            assert_eq!((ran.stdout.as_str(), ran.error()), (output, trap), "{file:?}");
        }
    }
}

#[test]
fn cases_still_pass() {
    for (folder, count) in [("0.1/cases", 29), ("0.1.1/cases", 4)] {
        let marks = rungs(&["test", &released(folder), "--target", "all"], "").expect(0).stdout;
        assert!(marks.ends_with(&format!("{count} passed, 0 failed\n")), "{marks}");
    }
}

#[test]
fn no_pass_has_lost_its_name() {
    let read = |file| fs::read_to_string(released(file)).unwrap();
    for line in ["0.1/passes.txt", "0.1.1/passes.txt"].map(read).concat().lines() {
        let (flags, names) = line.split_once(": ").unwrap();
        let table =
            Folder::with("empty", "").rungs(&format!("passes {flags}"), "").expect(0).stdout;
        let listed: Vec<_> = table.lines().filter_map(|row| row.split(' ').next()).collect();
        for name in names.split(' ') {
            assert!(listed.contains(&name), "`{name}` is gone from {flags}");
        }
    }
}
