//! What `cargo test` holds the pass to.

use super::CASES;
use super::chain::compiler;

#[test]
fn the_cases_pass() {
    compiler().assert_passes(CASES);
}

#[test]
fn generated_programs_behave_as_before() {
    let fuzzer = compiler().fuzzer().language("lambda").stop_after("convert-closures");
    fuzzer.seed(1).count(25).assert_agrees();
}
