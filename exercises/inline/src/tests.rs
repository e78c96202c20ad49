//! What `cargo test` holds the pass to.

use super::CASES;
use super::chain::compiler;

#[test]
fn the_cases_pass_on_every_machine() {
    compiler().assert_passes(CASES);
}

#[test]
fn generated_programs_behave_as_before() {
    compiler().fuzzer().seed(1).count(25).assert_agrees();
}
