//! What `cargo test` holds the pass to.

use rungs::testing::{expect, warnings};

use super::CASES;
use super::chain::compiler;
use super::unused::Unused;

#[test]
fn each_unused_variable_gets_a_warning() {
    let program = "
        begin
          var x: integer
          var y: integer
          read y
          begin
            var x.1: integer
            x.1 := x
          end
        end
    ";
    expect![[r#"
        4:11: warning[unused]: the value of `y` is never used
        7:13: warning[unused]: the value of `x` is never used
    "#]]
    .assert_eq(&warnings(Unused::default(), program));
}

#[test]
fn the_cases_pass_on_every_machine() {
    compiler().assert_passes(CASES);
}

#[test]
fn generated_programs_behave_as_before() {
    compiler().fuzzer().seed(1).count(25).assert_agrees();
}
