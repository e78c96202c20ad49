//! What `cargo test` holds the pass to.

use rungs::testing::{apply, expect};

use super::CASES;
use super::chain::compiler;
use super::simplify::Simplify;

#[test]
fn adding_0_and_multiplying_by_1_are_left_out() {
    let program = "
        begin
          var x: integer
          write x * (1 + 0)
          write 0 + x * 2
        end
    ";
    expect![[r#"
        begin
          var x: integer
          write x
          write x * 2
        end
    "#]]
    .assert_eq(&apply(Simplify, program));
}

#[test]
fn the_cases_pass_on_every_machine() {
    compiler().assert_passes(CASES);
}

#[test]
fn generated_programs_behave_as_before() {
    compiler().fuzzer().seed(1).count(25).assert_agrees();
}
