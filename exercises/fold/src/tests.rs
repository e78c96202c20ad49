//! What `cargo test` holds the pass to.

use rungs::testing::{apply, expect};

use super::CASES;
use super::chain::compiler;
use super::fold::Fold;

#[test]
fn numbers_are_folded_from_the_leaves_up() {
    let program = "
        begin
          var x: integer
          write x + 2 * (1 + 2)
          write 1 / (1 - 1)
        end
    ";
    expect![[r#"
        begin
          var x: integer
          write x + 6
          write 1 / 0
        end
    "#]]
    .assert_eq(&apply(Fold, program));
}

#[test]
fn the_cases_pass_on_every_machine() {
    compiler().assert_passes(CASES);
}

#[test]
fn generated_programs_behave_as_before() {
    compiler().fuzzer().seed(1).count(25).assert_agrees();
}
