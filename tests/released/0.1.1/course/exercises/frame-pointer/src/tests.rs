//! What `cargo test` holds the pass to.

use super::CASES;
use super::chain::compiler;

#[test]
fn the_cases_pass() {
    compiler().assert_passes(CASES);
}

#[test]
fn generated_programs_behave_as_before() {
    compiler().fuzzer().language("lambda").seed(1).count(10).assert_agrees();
}
