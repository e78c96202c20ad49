//! What `cargo test` holds the pass to.

use rungs::testing::{apply, expect};

use super::CASES;
use super::chain::compiler;
use super::thread_jumps::ThreadJumps;

#[test]
fn a_jump_skips_the_blocks_that_only_jump() {
    let program = "
        proc main
          frame at level 0, size 0, zeroed
          a:
            write 1
            goto b
          b:
            if 0 goto a else c
          c:
            goto d
          d:
            return
        end
    ";
    expect![[r#"
        proc main
          frame at level 0, size 0, zeroed
          a:
            write 1
            goto d
          d:
            return
        end
    "#]]
    .assert_eq(&apply(ThreadJumps::default(), program));
}

#[test]
fn the_cases_pass_on_every_machine() {
    compiler().assert_passes(CASES);
}

#[test]
fn generated_programs_behave_as_before() {
    compiler().fuzzer().seed(1).count(25).assert_agrees();
}
