//! Each stub fails its cases, and each solution passes the tests that a student gets.
//!
//! The modules here stand in for each crate's `main.rs`, so that all of them are linked once.
// The stub and the solution share the other files of their crate.
#![allow(clippy::duplicate_mod, clippy::module_inception)]

use std::panic::{AssertUnwindSafe, catch_unwind};

use rungs::Compiler;

macro_rules! exercise {
    ($folder:literal, $pass:ident $(+ $language:ident)?, $complaint:literal) => {
        #[path = $folder]
        mod $pass {
            $(#[path = "src/language.rs"] mod $language;)?

            const CASES: &str = concat!("exercises/", $folder, "/cases");

            #[path = "src"]
            mod stub {
                mod chain;
                $(use super::$language;)?
                mod $pass;

                #[test]
                fn fails_its_cases() {
                    let failure = crate::failure(&chain::compiler(), super::CASES);
                    assert!(failure.contains($complaint), "{failure}");
                }
            }

            #[path = "src"]
            mod solution {
                mod chain;
                $(use super::$language;)?
                #[path = "../solution.rs"]
                mod $pass;
                mod tests;

                use super::CASES;
            }
        }
    };
}

exercise!("fold", fold, "but may take");
exercise!("for", lower_for + language, "as README.md says");
exercise!("remainder", lower_remainder + language, "as README.md says");
exercise!("unused", unused, "but may take");
exercise!("tail-calls", tail_calls, "traps `stack`");
exercise!("case", lower_case + language, "as README.md says");
exercise!("thread-jumps", thread_jumps, "but may take");
exercise!("peephole", peephole, "but may take");
exercise!("inline", inline, "but may take");
exercise!("closures", convert_closures, "as README.md says");
exercise!("mark-sweep", mark_sweep, "traps `exit`");
exercise!("frame-pointer", frames, "multiple of 16");

#[path = "simplify/src"]
mod simplify {
    mod chain;
    mod simplify;
    mod tests;

    const CASES: &str = "exercises/simplify/cases";
}

/// What a student is told of the cases that fail.
fn failure(compiler: &Compiler, cases: &str) -> String {
    let panic = catch_unwind(AssertUnwindSafe(|| compiler.assert_passes(cases)));
    *panic.expect_err("the stub passes").downcast().expect("it is a message")
}
