//! What a student of 0.1.1 wrote still does what it did. No test here depends on a message of rungs.

use std::process::Command;

use rungs::Compiler;

#[test]
fn mini_passes_its_cases_and_can_be_fuzzed() {
    let compiler = Compiler::default().with_ladder(course_0_1_1::ladder());
    compiler.assert_passes("programs");
    compiler.fuzzer().seed(1).count(5).assert_agrees();
}

#[test]
fn the_books_allocator_keeps_the_meaning() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_blocks-0-1-1"));
    let done = command.args(["check", "sum.blocks", "--input", "1 2"]).output().unwrap();
    assert!(done.status.success(), "{done:?}");
}

/// Each stub still compiles and fits its chain, and each solution passes the exercise's tests.
macro_rules! exercise {
    ($folder:literal, $pass:ident) => {
        #[path = $folder]
        mod $pass {
            #[path = "src"]
            mod stub {
                mod chain;
                mod $pass;

                #[test]
                fn fits() {
                    chain::compiler();
                }
            }

            #[path = "src"]
            mod solution {
                mod chain;
                #[path = "../solution.rs"]
                mod $pass;
                mod tests;

                const CASES: &str = concat!("exercises/", $folder, "/cases");
            }
        }
    };
}

#[path = "../exercises"]
mod exercises {
    exercise!("closures", convert_closures);
    exercise!("mark-sweep", mark_sweep);
    exercise!("frame-pointer", frames);
}
