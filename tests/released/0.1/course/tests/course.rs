//! What a student of 0.1 wrote still does what it did. No test here depends on a message of rungs.
#![allow(warnings, clippy::all)]

use std::process::{Command, Stdio};

/// A compiler, its arguments, its exit status, and a part of what it prints.
const RUNS: [(&str, &str, i32, &str); 17] = [
    ("calc", "run first.calc --target um", 0, "7\n"),
    ("double", "run twice.tny --input 21", 0, "42\n43\n44\n"),
    ("double", "build twice.tny --dump-after=double", 0, "x + x"),
    ("escapes", "run scopes.epl --input 0", 0, "the distance to `sum` is 2"),
    ("mended", "check total.tny --input 0 --json", 0, r#""agree""#),
    ("prune", "run sign.488", 0, "-1\n"),
    ("reaching", "build scale.tny -O --dump-after=constants", 0, "%n * 10"),
    ("registers", "7-3", 0, "2: SUB 0,0,1\n"),
    ("scarce", "build fibonacci.tny -O --dump-after=allocate", 0, "next[0:"),
    ("scarce", "run fibonacci.tny -O --input 10", 0, "116\n"),
    ("shadows", "run hide.488", 0, "this `x` hides another"),
    ("shunt", "run countdown.shunt --input 3", 0, "3\n2\n1\n"),
    ("shunt", "run double.pl0 --target shunt --input 21", 0, "42\n"),
    ("shunt", "check scopes.epl --target shunt --input 4 --json", 0, r#""agree""#),
    ("shunt", "fuzz --target shunt --count 10 --seed 1", 0, ""),
    ("swap", "run order.swap --input 9\n4", 0, "4\n9\n"),
    ("zero", "check total.tny --input 0 --json", 4, r#""blamed":"zero""#),
];

#[test]
fn the_books_compilers_do_what_they_did() {
    for (compiler, arguments, status, wanted) in RUNS {
        let done = Command::new(env!("CARGO_BIN_EXE_course"))
            .env("COMPILER", compiler)
            .args(arguments.split(' '))
            .current_dir("programs")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let printed = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
        let is_right = done.status.code() == Some(status) && printed.contains(wanted);
        assert!(is_right, "{compiler} {arguments} ends with {}:\n{printed}", done.status);
    }
}

/// Each stub still compiles and fits its chain, and each solution passes the exercise's cases.
macro_rules! exercise {
    ($folder:literal, $pass:ident $(+ $language:ident)?) => {
        #[path = $folder]
        mod $pass {
            $(#[path = "src/language.rs"] mod $language;)?

            #[path = "src"]
            mod stub {
                pub mod chain;
                $(use super::$language;)?
                mod $pass;
            }

            #[path = "src"]
            mod solution {
                pub mod chain;
                $(use super::$language;)?
                #[path = "../solution.rs"]
                mod $pass;
            }

            #[test]
            fn is_still_solved() {
                stub::chain::compiler();
                solution::chain::compiler().assert_passes(concat!("exercises/", $folder, "/cases"));
            }
        }
    };
}

#[path = "../exercises"]
mod exercises {
    exercise!("fold", fold);
    exercise!("for", lower_for + language);
    exercise!("remainder", lower_remainder + language);
    exercise!("unused", unused);
    exercise!("tail-calls", tail_calls);
    exercise!("case", lower_case + language);
    exercise!("thread-jumps", thread_jumps);
    exercise!("peephole", peephole);
    exercise!("inline", inline);

    /// The crate that `rungs new` writes, with the tests that it comes with.
    #[path = "simplify/src"]
    mod simplify {
        mod chain;
        mod simplify;
        mod tests;

        const CASES: &str = "exercises/simplify/cases";
    }
}
